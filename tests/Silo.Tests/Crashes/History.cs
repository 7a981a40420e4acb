using System.Collections.Concurrent;

namespace RdfDedup.Silo.Tests.Crashes;

/// <summary>What the model knows of a stored resource. Null stands for one that is absent.</summary>
/// <param name="Topic">Which of a few texts it has, and so which queries find it. Null if it was only ever appended to.</param>
/// <param name="Marks">One for each write that it consists of, in order. A write that applied twice shows twice.</param>
internal sealed record State(int? Topic, string Marks);

internal enum Change
{
    Replace,
    Append,
    Remove,
}

/// <summary>A write. Its outcome is unknown unless it has an <paramref name="Acknowledged"/> time.</summary>
internal sealed record Write(int Resource, Change Change, int Topic, long Started, long? Acknowledged)
{
    /// <summary>No two writes start at the same tick, so that names the write.</summary>
    public long Mark => Started;

    public State? ApplyTo(State? before) => Change switch
    {
        Change.Replace => new State(Topic, $"{Mark}"),
        Change.Append => new State(before?.Topic, $"{before?.Marks} {Mark}".TrimStart()),
        _ => null,
    };
}

/// <summary>A read that succeeded. One that failed says nothing, which is always allowed.</summary>
internal abstract record Read(long Started, long Ended)
{
    public abstract IEnumerable<int> Resources { get; }

    public abstract bool AgreesWith(int resource, State? state);

    public abstract string Describe(int resource);
}

internal sealed record Export(long Started, long Ended, IReadOnlyDictionary<int, State> States) : Read(Started, Ended)
{
    public override IEnumerable<int> Resources => States.Keys;

    public override bool AgreesWith(int resource, State? state) => States.GetValueOrDefault(resource) == state;

    public override string Describe(int resource) => $"an export showed {States.GetValueOrDefault(resource)?.ToString() ?? "nothing"}";
}

internal sealed record Query(long Started, long Ended, int Topic, IReadOnlyList<int> Hits) : Read(Started, Ended)
{
    public override IEnumerable<int> Resources => Hits;

    public override bool AgreesWith(int resource, State? state) => Hits.Count(hit => hit == resource) == (state?.Topic == Topic ? 1 : 0);

    public override string Describe(int resource) => $"a query for topic {Topic} found it {Hits.Count(hit => hit == resource)} times";
}

/// <summary>
/// What clients asked and were told, and its check against the guarantees: a read shows each resource as it was after the last
/// write acknowledged before the read began, or after a write that overlaps the read.
/// </summary>
/// <remarks>A resource's writes are made one after another, and none follows one whose outcome is unknown.</remarks>
internal sealed class History
{
    private long _clock;

    public ConcurrentQueue<Write> Writes { get; } = [];

    public ConcurrentQueue<Read> Reads { get; } = [];

    public long Tick() => Interlocked.Increment(ref _clock);

    public override string ToString() =>
        $"{Writes.Count} writes ({Writes.Count(write => write.Acknowledged is null)} failed), {Reads.Count} reads";

    public IReadOnlyList<string> Violations()
    {
        var timelines = Writes.GroupBy(write => write.Resource).ToDictionary(writes => writes.Key, Timeline);
        return
        [
            .. from read in Reads
               from resource in timelines.Keys.Union(read.Resources)
               let allowed = Allowed(timelines.GetValueOrDefault(resource, []), read)
               where !allowed.Any(state => read.AgreesWith(resource, state))
               select $"Resource {resource}, ticks {read.Started} to {read.Ended}: {read.Describe(resource)}, "
                   + $"but it was {string.Join(" or ", allowed.Select(state => state?.ToString() ?? "absent"))}.",
        ];
    }

    private static List<(Write Write, State? After)> Timeline(IEnumerable<Write> writes)
    {
        List<(Write Write, State? After)> timeline = [];
        foreach (var write in writes.OrderBy(write => write.Started))
        {
            timeline.Add((write, write.ApplyTo(timeline.LastOrDefault().After)));
        }

        return timeline;
    }

    private static List<State?> Allowed(List<(Write Write, State? After)> timeline, Read read)
    {
        int settled = timeline.FindLastIndex(step => step.Write.Acknowledged < read.Started);
        return
        [
            settled < 0 ? null : timeline[settled].After,
            .. timeline.Skip(settled + 1).TakeWhile(step => step.Write.Started < read.Ended).Select(step => step.After),
        ];
    }
}
