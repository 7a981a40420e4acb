using System.CommandLine;
using RdfDedup.Cli.Reading;
using RdfDedup.Formats;

namespace RdfDedup.Cli.Output;

/// <summary>The flags of a command that writes statements.</summary>
/// <param name="formatHelp">What <c>--format</c> does, and what happens without it.</param>
internal sealed class StatementOutputOptions(string formatHelp)
{
    public Option<string> Path { get; } = LinkOutputOptions.PathOption();

    public Option<string> Format { get; } = new("--format") { HelpName = "nt|nq", Description = formatHelp };

    public void AddTo(Command command)
    {
        ReadingOptions.Require(Format, name => name is "nt" or "nq", "nt or nq");
        command.Add(Path);
        command.Add(Format);
        command.Validators.Add(result =>
        {
            // N-Triples is Turtle too, but under any other format's name it would be a surprise.
            if (result.GetResult(Format) is null && result.GetResult(Path) is { Tokens: [{ Value: var name }] }
                && InputFormats.FromName(InputFormats.Extension(name))
                    is InputFormat.RdfXml or InputFormat.JsonLd or InputFormat.Csv or InputFormat.Tsv)
            {
                result.AddError(
                    $"{command.Name} writes N-Triples or N-Quads, which '{name}' does not look like. "
                    + "Name it .nt or .nq, or pass --format.");
            }
        });
    }

    /// <summary>The format that was asked for, or else the output's extension.</summary>
    public string FormatName(ParseResult parsed) => parsed.GetValue(Format) ?? InputFormats.Extension(parsed.GetValue(Path) ?? "");
}
