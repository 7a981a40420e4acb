using System.Text;
using RdfDedup.Formats.Streams;
using RdfDedup.Formats.Tables;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Links;

/// <summary>Reads links from lines of cells: pairs with or without a header, groups, or SSSOM.</summary>
internal static class TabularLinkReader
{
    private static readonly string[] LeftNames = ["left", "source", "subject", "entity1", "from", "ltable_id", "left_id", "id1", "a"];
    private static readonly string[] RightNames = ["right", "target", "object", "entity2", "to", "rtable_id", "right_id", "id2", "b"];
    private static readonly string[] ScoreNames = ["score", "confidence", "measure", "similarity", "jaccard"];
    private static readonly string[] VerdictNames = ["label", "match", "matching", "is_match", "same", "verdict", "relation", "gold"];

    /// <summary>Whether the first line starts as a statement does, but is two or more cells and never ends as one.</summary>
    public static bool OnlyLooksLikeRdf(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> line = (head.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? head[..end] : head).TrimEnd(" \t"u8);
        int gap = line.IndexOfAny("\t, "u8);
        return gap > 0 && line[gap] != ' ' && (line.StartsWith("_:"u8) && line[(gap + 1)..] is not [(byte)'<', ..]
            ? !line[gap..].StartsWith("\ta\t<"u8)
            : line is [(byte)'<' or (byte)'_', not ((byte)'?' or (byte)'!'), .., not ((byte)'.' or (byte)';' or (byte)',')]
                && !line.Contains((byte)' '));
    }

    /// <returns>Whether the file was SSSOM, in which rows stand as IRIs.</returns>
    public static bool Read(PeekStream content, Document document, LinkSet links)
    {
        var text = new TextWindow(content);
        List<string> comments = ReadComments(text);
        ReadOnlySpan<byte> body = text.Next(TextWindow.Lookahead);

        // Groups differ in size, so no count of cells would show their tabs.
        char separator = Separators.IsInFirstRecord(body, '\t') ? '\t' : Separators.Detect(body, ',');
        List<TableRecord> records = [.. new RecordReader(text, separator, document).Read()];
        if (records is [var first, ..] && Sssom.IsHeader(first.Cells))
        {
            Sssom.Read(comments, first, records.Skip(1), document, links);
            return true;
        }

        // A title above the header is a single cell.
        int titles = records.Take(3).TakeWhile(record => record.Width == 1).Count();
        if (titles < records.Count && InputFormats.Extension(document.Name) != "groups"
            && IsHeader(records[titles], records[(titles + 1)..], document))
        {
            records.RemoveRange(0, titles);
            var columns = Columns.Of(records[0]);
            if (columns is { IsNamed: false, Score: < 0, Verdict: < 0 } && records[0].Width > 2
                && !records[0].Cells.Take(2).All(IdColumn.IsIdName))
            {
                throw new InputException(
                    document.At(records[0].Place),
                    "by its header, this is not a file of links. Give two columns, or name them left and right.");
            }

            ReadPairs(columns, records.Skip(1), separator != '\t', document, links);
        }
        else if (separator != '\t' || HasScores(records))
        {
            ReadPairs(new Columns(0, 1, 2, -1), records, false, document, links);
        }
        else
        {
            ReadGroups(records, document, links);
        }

        return false;
    }

    // A row id may start with '#' too, so only a line with no cell after the first is a comment.
    private static List<string> ReadComments(TextWindow text)
    {
        var comments = new List<string>();
        while (text.Peek() == '#')
        {
            string line = Encoding.UTF8.GetString(text.Next(TextWindow.Lookahead)).Split('\n', '\r')[0].TrimEnd();
            if (line.Contains('\t', StringComparison.Ordinal)
                || (line.Split(',') is [_, _] && !line.Contains(' ', StringComparison.Ordinal)))
            {
                break;
            }

            comments.Add(line);
            text.SkipLine();
            text.TryTake('\r');
            text.TryTake('\n');
        }

        return comments;
    }

    private static bool IsHeader(TableRecord first, List<TableRecord> rest, Document document)
    {
        Columns columns = Columns.Of(first);
        if (columns.IsNamed && (first[columns.Left].Length > 1 || rest.Any(record => record[0].Length > 1)))
        {
            return true;
        }

        if (first.Width < 2 || rest.Any(record => record.Width > first.Width) || first.Cells.Any(LooksLikeId))
        {
            return false;
        }

        if (first.Cells.Take(2).All(IdColumn.IsIdName) && !(rest.Count > 0 && IdColumn.IsIdName(rest[0][0])))
        {
            return true;
        }

        // Otherwise names show by being unlike all the ids under them. That is a guess, so it is told.
        bool isUnlike = rest.Count > 0 && Enumerable.Range(0, 2).Any(i => rest.All(record => LooksLikeId(record[i]))
            || (rest.Count > 1 && !first[i].Any(char.IsAsciiDigit) && rest.All(record => record[i].Any(char.IsAsciiDigit))));
        if (isUnlike)
        {
            document.Report.Note(
                NoticeKind.Warning, "took the first line for a header",
                    () => $"{document.At(first.Place)}: {string.Join(", ", first.Cells)}");
        }

        return isUnlike;
    }

    private static bool LooksLikeId(string cell) => cell.Length > 0 && (cell.All(char.IsAsciiDigit) || cell.AsSpan().ContainsAny(':', '/'));

    // Three whole numbers are a group of rows; a score shows by its point, or by standing beside IRIs.
    private static bool HasScores(List<TableRecord> records) =>
        records.All(record => record.Width == 3 && LinkSet.ParseScore(record[2]) is not null)
        && records.Any(record => record[2].Contains('.', StringComparison.Ordinal) || Iri.HasScheme(Bare(record[0])));

    private static void ReadPairs(Columns columns, IEnumerable<TableRecord> records, bool isCsv, Document document, LinkSet links)
    {
        foreach (TableRecord record in records)
        {
            (string left, string right, string score) = (Id(record[columns.Left]), Id(record[columns.Right]), record[columns.Score]);
            bool? isSame = columns.Verdict < 0 ? true : Verdict(record[columns.Verdict]);
            if (left.Length == 0 || right.Length == 0)
            {
                document.Skip(record.Place, "expected two resources, separated by a tab or a comma");
            }
            else if (score.Length > 0 && LinkSet.ParseScore(score) is null)
            {
                document.Skip(record.Place, $"'{Printable.Excerpt(score)}' is not a score from 0 to 1");
            }
            else if (isSame is null)
            {
                document.Skip(
                    record.Place, $"'{Printable.Excerpt(record[columns.Verdict])}' is not a verdict such as 1, 0, same or different");
            }
            else
            {
                (isSame.Value ? links.Same : links.Different).Add(new Link(left, right, LinkSet.ParseScore(score) ?? 1));
            }
        }

        string Id(string cell) => Bare(isCsv ? Cells.FromCsv(cell) : cell);
    }

    private static void ReadGroups(List<TableRecord> records, Document document, LinkSet links)
    {
        foreach (TableRecord record in records)
        {
            string[] members = [.. record.Cells.Where(cell => cell.Length > 0).Select(Bare)];
            if (members.Length < 2)
            {
                document.Skip(record.Place, "expected two or more resources, separated by tabs");
            }
            else if (members.Length == 2)
            {
                links.Same.Add(new Link(members[0], members[1], 1));
            }
            else
            {
                links.Groups.Add(members);
            }
        }
    }

    private static bool? Verdict(string cell) => cell.ToLowerInvariant() switch
    {
        "1" or "1.0" or "true" or "yes" or "same" or "match" or "=" or "owl:sameas" or "sameas" => true,
        "0" or "0.0" or "false" or "no" or "different" or "distinct" or "owl:differentfrom" or "differentfrom" => false,
        _ => null,
    };

    private static string Bare(string id) => id is ['<', .., '>'] && Iri.IsAbsolute(id.AsSpan(1, id.Length - 2)) ? id[1..^1] : id;

    private readonly record struct Columns(int Left, int Right, int Score, int Verdict, bool IsNamed = false)
    {
        public static Columns Of(TableRecord header)
        {
            (int left, int right) = (Find(LeftNames), Find(RightNames));
            bool isNamed = left >= 0 && right >= 0;
            return new Columns(isNamed ? left : 0, isNamed ? right : 1, Find(ScoreNames), Find(VerdictNames), isNamed);

            int Find(string[] names) => Array.FindIndex(header.Cells, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));
        }
    }
}
