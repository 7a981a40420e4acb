using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace RdfDedup.Grains.Hosting;

/// <summary>The engine's metrics and traces. They cost nothing until something listens.</summary>
internal static class Telemetry
{
    public const string Name = "RdfDedup";
    private static readonly Meter Meter = new(Name);

    public static ActivitySource Activities { get; } = new(Name);

    public static Counter<long> Written { get; } =
        Meter.CreateCounter<long>("rdfdedup.ingest.resources", "{resource}", "Resources added, replaced or removed.");

    public static Histogram<double> QueryDuration { get; } = Meter.CreateHistogram(
        "rdfdedup.query.duration",
        "s",
        "Time to answer a query.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5] });

    public static Histogram<long> QueryCandidates { get; } =
        Meter.CreateHistogram<long>("rdfdedup.query.candidates", "{candidate}", "Representations verified for a query.");

    public static Counter<long> Refused { get; } =
        Meter.CreateCounter<long>("rdfdedup.calls.refused", "{call}", "Calls that a busy silo refused.");

    public static Gauge<long> SliceSize { get; } =
        Meter.CreateGauge<long>("rdfdedup.slice.resources", "{resource}", "Resources in a slice.");

    public static Gauge<long> TreeSize { get; } =
        Meter.CreateGauge<long>("rdfdedup.tree.entries", "{entry}", "Entries in a group of tree partitions.");

    public static KeyValuePair<string, object?> Collection(string name) => new("rdfdedup.collection", name);

    public static KeyValuePair<string, object?> Partition(int number) => new("rdfdedup.partition", number);
}
