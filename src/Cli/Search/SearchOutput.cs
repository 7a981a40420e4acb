using System.Text;
using System.Text.Json;
using RdfDedup.Client;
using RdfDedup.Formats;
using RdfDedup.Formats.Links;
using RdfDedup.Formats.Text;
using RdfDedup.Silo.Http;
using RdfDedup.Silo.Http.Routes;

namespace RdfDedup.Cli.Search;

/// <summary>Writes groups of hits for people, for <c>cut</c> and for <c>jq</c>.</summary>
internal static class SearchOutput
{
    private const int MembersShown = 5, MentionsShown = 8;

    public static IReadOnlyList<string> Formats { get; } = ["table", "tsv", "jsonl"];

    public static string FormatOf(string path) => LinkFormats.FromPath(path) == LinkFormat.JsonLines ? "jsonl" : "tsv";

    public static void Write(Stream output, string format, IReadOnlyList<SearchGroup> groups)
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        foreach (string line in format switch
        {
            "table" => groups.SelectMany((group, i) => Paragraph(i + 1, group)).Select(Printable.Escape),
            "jsonl" => groups.Select(group => JsonSerializer.Serialize(SearchGroupJson.Of(group), HttpJson.Options)),
            _ => groups.SelectMany((group, i) => Rows(i + 1, group)).Prepend("group\trole\tresource\tscore\tlabel"),
        })
        {
            writer.WriteLine(line);
        }
    }

    private static IEnumerable<string> Paragraph(int number, SearchGroup group)
    {
        const string Indent = "     ";
        Resource hit = group.Members[0].Resource;
        yield return $"{number,3}. {OneLine(hit.Label ?? hit.Id)}";
        yield return Indent + hit.Id;
        if (group.Excerpt is not null)
        {
            yield return Indent + group.Excerpt;
        }

        foreach (GroupMember member in group.Members.Skip(1).Take(MembersShown))
        {
            yield return FormattableString.Invariant(
                $"{Indent}{member.Similarity:F2}  {member.Resource.Id}  {OneLine(member.Resource.Label)}");
        }

        if (group.Size - 1 > MembersShown)
        {
            yield return $"{Indent}and {group.Size - 1 - MembersShown} more";
        }

        if (group.Mentions.Count > 0)
        {
            yield return Indent + "mentions: " + string.Join(", ", group.Mentions.Take(MentionsShown).Select(mention =>
                OneLine(mention.Resource.Label ?? ShortName.Of(mention.Resource.Id)) + (group.Size > 1 ? $" ({mention.Count})" : "")));
        }

        yield return "";
    }

    private static IEnumerable<string> Rows(int number, SearchGroup group)
    {
        return
        [
            Row("hit", group.Members[0].Resource, LinkWriter.FormatScore(group.Score)),
            .. group.Members.Skip(1).Select(member => Row("duplicate", member.Resource, LinkWriter.FormatScore(member.Similarity))),
            .. group.Mentions.Select(mention => Row("mention", mention.Resource, $"{mention.Count}")),
        ];

        string Row(string role, Resource resource, string score) =>
            $"{number}\t{role}\t{Cells.Tsv(resource.Id)}\t{score}\t{Cells.Tsv(Printable.Escape(OneLine(resource.Label)))}";
    }

    private static string OneLine(string? text) =>
        string.Join(' ', (text ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
