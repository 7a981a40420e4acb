using System.CommandLine;
using System.Text;
using RdfDedup.Cli.Reading;
using RdfDedup.Formats;

namespace RdfDedup.Cli.Files;

/// <summary><c>rdfdedup eval</c>: precision, recall and F1 of one file of links against another.</summary>
internal static class EvalCommand
{
    /// <param name="standardOutput">Stands in for the process's standard output.</param>
    public static Command Create(Stream? standardOutput = null)
    {
        var foundPath = new Argument<string>("FOUND")
        {
            Description = "The links to judge, in any link format or as two columns; - for standard input.",
        };
        var goldPath = new Argument<string>("GOLD") { Description = "The right links." };
        var directed = new Option<bool>("--directed")
        {
            Description = "Left and right ids are of different tables: 1,2 is not 2,1, and 1,1 is a pair.",
        };
        var lenient = new Option<bool>("--lenient") { Description = "Skip bad links, and count them, instead of stopping." };
        Option<string> rowBase = ReadingOptions.BaseOption("What table rows' IRIs were minted under, so that they match the rows' ids.");
        var command = new Command("eval", "Score links against a gold standard.") { foundPath, goldPath, directed, rowBase, lenient };
        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            LinkSet Read(Argument<string> path) =>
                LinkReader.Read(Input.FromArgument(parsed.GetRequiredValue(path)), parsed.GetValue(lenient), null, cancellation);
            (LinkSet found, LinkSet gold) = (Read(foundPath), Read(goldPath));
            var score = LinkScore.Of(found, gold, parsed.GetValue(directed), parsed.GetValue(rowBase));
            foreach (string line in found.Report.Lines().Concat(gold.Report.Lines())
                .Concat(Doubts(found, gold, score, parsed.GetValue(directed))))
            {
                parsed.InvocationConfiguration.Error.WriteLine(line);
            }

            using var output = OutputFile.Open(null, [], standardOutput);
            string ratios = FormattableString.Invariant($"precision\t{score.Precision:F4}\nrecall\t{score.Recall:F4}\nF1\t{score.F1:F4}\n");
            output.Stream.Write(Encoding.UTF8.GetBytes($"{ratios}found\t{score.Found}\ngold\t{score.Gold}\ncorrect\t{score.Correct}\n"));
            output.Commit();
        }, cancellation));
        return command;
    }

    /// <summary>Signs that the score is about the files' spelling and not about the links.</summary>
    private static IEnumerable<string> Doubts(LinkSet found, LinkSet gold, LinkScore score, bool directed)
    {
        if (score.Gold == 0)
        {
            yield return "warning: the gold standard has no pairs";
        }

        if (!directed && gold.Same.Any(link => link.Left == link.Right))
        {
            yield return "warning: the gold standard pairs an id with itself, which is left out; "
                + "if its columns are of two sources, pass --directed";
        }

        if (score is { Correct: 0, Found: > 0, Gold: > 0 })
        {
            (Link a, Link b) = (found.Connections.First(), gold.Connections.First());
            yield return Formats.Text.Printable.Escape(
                $"warning: no pair is in both; check that ids are spelled alike (found: {a.Left}, {a.Right}; gold: {b.Left}, {b.Right})");
        }
    }
}
