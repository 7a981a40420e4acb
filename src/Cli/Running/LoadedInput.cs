using RdfDedup.Client;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Rdf;
using RdfDedup.Formats;

namespace RdfDedup.Cli.Running;

/// <summary>Input that has been read and is ready to store or to ask about.</summary>
internal sealed record LoadedInput(DescriptionCollector Collected, ReadReport Report)
{
    /// <summary>Reads a source, showing progress and then any warnings.</summary>
    public static async Task<LoadedInput> ReadAsync(RdfSource source, DescriptionCollector collector, ProgressLine progress, CancellationToken cancellation)
    {
        progress.Follow("reading triples", () => collector.Statements);
        ReadReport report = await source.ReadAsync(collector, cancellation).WaitAsync(cancellation);
        foreach (string line in report.Lines())
        {
            Terminal.Say(line);
        }

        return new LoadedInput(collector, report);
    }

    /// <summary>Spells out the names whose prefixes an input declares. The name as written stays too: it may have a well-known prefix.</summary>
    public static string[] Expand(IEnumerable<string> names, IReadOnlyList<LoadedInput> inputs) =>
        [.. names.SelectMany(name => inputs.Select(input => NamePattern.Expand(name, input.Report.Prefixes)).Append(name)).Distinct()];

    public bool Uses(NamePattern predicate) => Collected.Names.Names.Exists(name => predicate.Matches(name));
}
