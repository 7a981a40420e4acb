using System.Globalization;
using System.Text;
using RdfDedup.Client;

namespace RdfDedup.Silo.Tests.Crashes;

/// <summary>Writers and readers that use a collection through the SDK and record what they are told in a <see cref="History"/>.</summary>
internal sealed class Workload : IAsyncDisposable
{
    private const int Writers = 3, ResourcesPerWriter = 12, Topics = 3;

    private readonly RdfCollection _collection;
    private readonly CancellationTokenSource _stop = new(TimeSpan.FromMinutes(10));
    private readonly Task _running;
    private int _nextResource = Writers * ResourcesPerWriter;

    public Workload(RdfCollection collection, int seed)
    {
        _collection = collection;
        _running = Task.WhenAll(
        [
            .. Enumerable.Range(0, Writers).Select(writer => Task.Run(() => KeepWritingAsync(writer, new Random(seed + writer)))),
            Task.Run(() => KeepReadingAsync(turn => QueryAsync(_collection, History, turn % Topics))),
            Task.Run(() => KeepReadingAsync(_ => ExportAsync(_collection, History))),
        ]);
    }

    /// <summary>Marks and padding give no terms, so resources of one topic are identical and a query finds them with certainty.</summary>
    public static CollectionOptions Options { get; } = new() { Ignore = ["x:mark", "x:padding"], Slices = 8 };

    public History History { get; } = new();

    /// <summary>The statements of a write. Some are padded past what fits in a manifest, so that segments are written and merged.</summary>
    public static string Statements(Write write, int padding) =>
        $"<x:{write.Resource}> <x:mark> \"{write.Mark}\" .\n"
        + (write.Change == Change.Replace ? $"<x:{write.Resource}> <x:topic> \"{write.Topic}\" .\n" : "")
        + (padding > 0 ? $"<x:{write.Resource}> <x:padding> \"{new string('p', padding)}\" .\n" : "");

    public static Dictionary<int, State> Parse(string exported) => exported
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' '))
        .Where(parts => parts[1] != "<x:padding>")
        .GroupBy(parts => Number(parts[0][3..^1]), parts => (Predicate: parts[1], Value: Number(parts[2].Trim('"'))))
        .ToDictionary(values => values.Key, values => new State(
            values.Where(value => value.Predicate == "<x:topic>").Select(value => (int?)value.Value).SingleOrDefault(),
            string.Join(' ', values.Where(value => value.Predicate == "<x:mark>").Select(value => value.Value).Order())));

    /// <summary>Reads everything once more, in each way. These reads must succeed.</summary>
    public static async Task ReadAllAsync(RdfCollection collection, History history)
    {
        await ExportAsync(collection, history);
        for (int topic = 0; topic < Topics; topic++)
        {
            await QueryAsync(collection, history, topic);
        }
    }

    /// <summary>Makes and records one write, and returns whether it was acknowledged.</summary>
    public async Task<bool> WriteAsync(int resource, Change change, int topic, int padding = 0)
    {
        var write = new Write(resource, change, topic, History.Tick(), Acknowledged: null);
        await TryAsync(async () =>
        {
            await (change == Change.Remove
                ? _collection.RemoveAsync([$"x:{resource}"])
                : (Task)_collection.AddAsync(Source(Statements(write, padding)), new AddOptions { Append = change == Change.Append }));
            write = write with { Acknowledged = History.Tick() };
        });
        History.Writes.Enqueue(write);
        return write.Acknowledged is not null;
    }

    /// <summary>
    /// Waits until calls that began from now on have succeeded. A run with too little traffic proves nothing, so it fails.
    /// </summary>
    public async Task ProgressAsync(int writes = 20)
    {
        long now = History.Tick();
        bool Enough() => History.Writes.Count(write => write.Started > now && write.Acknowledged is not null) >= writes
            && History.Reads.OfType<Query>().Count(read => read.Started > now) >= Topics
            && History.Reads.OfType<Export>().Any(read => read.Started > now);
        await Eventually.TrueAsync(() => _running.IsCompleted || _stop.IsCancellationRequested || Enough(), "writes and reads to succeed");
        await (_stop.IsCancellationRequested ? _running : Task.CompletedTask);
        Assert.True(Enough(), "The workload ran out of time.");
    }

    /// <summary>Waits until no write has ended for two seconds, so that every writer is stuck in the middle of one.</summary>
    public Task StallAsync()
    {
        (int Writes, long Since) last = (-1, 0);
        return Eventually.TrueAsync(
            () =>
            {
                last = History.Writes.Count == last.Writes ? last : (History.Writes.Count, Environment.TickCount64);
                return Environment.TickCount64 - last.Since > 2000;
            },
            "the writers to stall");
    }

    /// <summary>Lets the calls in flight end.</summary>
    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await _running.WaitAsync(Eventually.Limit);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static RdfSource Source(string statements) => RdfSource.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(statements)));

    private static async Task ExportAsync(RdfCollection collection, History history)
    {
        long started = history.Tick();
        using var output = new MemoryStream();
        await collection.ExportAsync(output);
        history.Reads.Enqueue(new Export(started, history.Tick(), Parse(Encoding.UTF8.GetString(output.ToArray()))));
    }

    private static async Task QueryAsync(RdfCollection collection, History history, int topic)
    {
        long started = history.Tick();
        List<NearPair> pairs = await collection.QueryDescriptionsAsync(Source($"<x:asked> <x:topic> \"{topic}\" .")).ToListAsync();
        history.Reads.Enqueue(new Query(started, history.Tick(), topic, [.. pairs.Select(pair => Number(pair.Right.Id[2..]))]));
    }

    private async Task KeepWritingAsync(int writer, Random random)
    {
        int[] resources = [.. Enumerable.Range(writer * ResourcesPerWriter, ResourcesPerWriter)];
        while (!_stop.IsCancellationRequested)
        {
            int slot = random.Next(resources.Length);
            Change change = random.Next(4) switch { 0 => Change.Append, 1 => Change.Remove, _ => Change.Replace };
            bool acknowledged = await WriteAsync(resources[slot], change, random.Next(Topics), padding: random.Next(4) == 0 ? 20_000 : 0);

            // A failed write may still apply at any time, so its resource is left alone from now on.
            resources[slot] = acknowledged ? resources[slot] : Interlocked.Increment(ref _nextResource);
        }
    }

    private async Task KeepReadingAsync(Func<int, Task> read)
    {
        for (int turn = 0; !_stop.IsCancellationRequested; turn++)
        {
            await TryAsync(() => read(turn));
        }
    }

    /// <summary>Only "busy" and "unavailable" are allowed failures. Any other ends the run.</summary>
    private async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (RdfDedupException e) when (e.Error is RdfDedupError.Busy or RdfDedupError.Unavailable)
        {
            // The history has no entry for such a read, and no acknowledgement for such a write.
        }
        catch
        {
            await _stop.CancelAsync();
            throw;
        }
        finally
        {
            // Leaves some of the machine to the silos.
            await Task.Delay(5);
        }
    }
}
