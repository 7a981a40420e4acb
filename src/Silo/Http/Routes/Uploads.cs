using System.Collections.Concurrent;
using System.ComponentModel;
using RdfDedup.Client;

namespace RdfDedup.Silo.Http.Routes;

/// <summary>The uploads that this server is taking, for a page to show while it waits for the answer to its own.</summary>
internal sealed class Uploads
{
    private readonly ConcurrentDictionary<Upload, ProgressJson> _running = new();

    /// <summary>The upload is listed from its first report until it is disposed.</summary>
    public Upload Start(string collection) => new(this, collection);

    public ProgressJson[] Into(string collection) =>
        [.. _running.Where(upload => upload.Key.Collection == collection).Select(upload => upload.Value)];

    internal sealed class Upload(Uploads all, string collection) : IProgress<ProgressReport>, IDisposable
    {
        public string Collection => collection;

        public void Report(ProgressReport value) => all._running[this] = ProgressJson.Of(value);

        public void Dispose() => all._running.TryRemove(this, out _);
    }
}

internal sealed record ProgressJson(
    [property: Description("What is being done, in words for people.")] string Stage,
    long Done,
    [property: Description("The steps of this stage, or 0 where that is not known.")] long Total)
{
    public static ProgressJson Of(ProgressReport report) => new(report.Stage, report.Done, report.Total);
}
