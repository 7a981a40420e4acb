using System.Diagnostics;

namespace RdfDedup.Benchmarks.Scale;

internal static class Timing
{
    public static async Task<TimeSpan> OfAsync(Func<Task> work)
    {
        long start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start);
    }
}
