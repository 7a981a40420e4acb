using System.Diagnostics;
using HdrHistogram;
using RdfDedup.Interfaces.Metering;
using RdfDedup.LoadTest.Driving;

namespace RdfDedup.LoadTest.Reporting;

/// <summary>A stage's clock, and what happened by it. Any thread may call it.</summary>
internal sealed class Recorder(Func<TimeSpan> clock)
{
    private const long LongestMicroseconds = 3_600_000_000;
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly SortedDictionary<Operation, LongHistogram> _served = [];
    private readonly LongHistogram _refused = NewHistogram(digits: 3), _sendingDelay = NewHistogram(digits: 3);
    private readonly Dictionary<string, long> _errors = [];
    private readonly List<Tally> _seconds = [];
    private readonly Dictionary<Operation, TimeSpan> _servedAgain = [];
    private TimeSpan? _killed;
    private TimeSpan _lastTrouble;

    public Recorder()
        : this(StartClock())
    {
    }

    public TimeSpan Elapsed => clock();

    public void Sent(TimeSpan due) => Note((now, _) => Record(_sendingDelay, now - due));

    public void Killed() => Note((now, _) => _killed = _lastTrouble = now);

    public void Served(Operation operation, TimeSpan due) => Note((now, second) =>
    {
        Record(_served.GetValueOrDefault(operation) ?? (_served[operation] = NewHistogram(digits: 3)), now - due);
        Record(second.Served, now - due);
        _lastTrouble = now - due > Slow ? now : _lastTrouble;
        if (due > _killed)
        {
            _servedAgain.TryAdd(operation, now);
        }
    });

    public void Refused(TimeSpan due) => Note((now, second) =>
    {
        Record(_refused, now - due);
        second.Refused++;
        _lastTrouble = now;
    });

    public void Failed(string error) => Note((now, second) =>
    {
        _errors[error] = _errors.GetValueOrDefault(error) + 1;
        second.Failed++;
        _lastTrouble = now;
    });

    public void Sampled(SiloReading reading) =>
        Note((_, second) => (second.Memory[reading.Silo], second.Memory["harness"]) = (reading.WorkingSetBytes, Environment.WorkingSet));

    public StageReport ToReport(string name, double? offered, TimeSpan length, SiloReading[] before, SiloReading[] after)
    {
        lock (_lock)
        {
            return new StageReport(
                name,
                offered,
                length.TotalSeconds,
                _served.ToDictionary(each => each.Key.ToString().ToLowerInvariant(), each => Latency.Of(each.Value)),
                Latency.Of(_refused),
                _errors,
                Latency.Of(_sendingDelay),
                _killed is { } killed ? RecoveryFrom(killed) : null,
                [.. before.Join(after, first => first.Silo, last => last.Silo, Spent)],
                [
                    .. _seconds.Select(second =>
                        new Second(Latency.Of(second.Served), second.Refused, second.Failed, second.Memory.ToDictionary()))
                ]);
        }
    }

    private static Func<TimeSpan> StartClock()
    {
        long start = Stopwatch.GetTimestamp();
        return () => Stopwatch.GetElapsedTime(start);
    }

    private static LongHistogram NewHistogram(int digits) => new(LongestMicroseconds, digits);

    private static void Record(LongHistogram histogram, TimeSpan time) =>
        histogram.RecordValue(Math.Clamp((long)time.TotalMicroseconds, 0, LongestMicroseconds));

    private static SiloWork Spent(SiloReading first, SiloReading last) =>
        new(last.Silo, last.Calls - first.Calls, last.CpuSeconds - first.CpuSeconds, last.WorkingSetBytes, last.HeapBytes);

    private Recovery RecoveryFrom(TimeSpan killed) => new(
        killed.TotalSeconds,
        _servedAgain.Count > 0 && _servedAgain.Count == _served.Count ? (_servedAgain.Values.Max() - killed).TotalSeconds : null,
        (_lastTrouble - killed).TotalSeconds);

    private void Note(Action<TimeSpan, Tally> note)
    {
        lock (_lock)
        {
            TimeSpan now = clock();
            while (_seconds.Count <= (int)now.TotalSeconds)
            {
                _seconds.Add(new Tally());
            }

            note(now, _seconds[(int)now.TotalSeconds]);
        }
    }

    private sealed class Tally
    {
        public LongHistogram Served { get; } = NewHistogram(digits: 2);

        public Dictionary<string, long> Memory { get; } = [];

        public long Refused { get; set; }

        public long Failed { get; set; }
    }
}
