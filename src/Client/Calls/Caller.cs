using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Client.Calls;

internal sealed record CallLimits
{
    public static CallLimits Default { get; } = new();

    public int MaxCallsInFlight { get; init; } = 64;

    /// <summary>How long a call is repeated through failures. It covers a silo's death and the move of its grains.</summary>
    public TimeSpan RetryTimeout { get; init; } = TimeSpan.FromSeconds(60);
}

/// <summary>Makes grain calls: a bounded number at once, repeated through passing failures, with typed errors.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to dispose until its wait handle is asked for.")]
internal sealed class Caller(CallLimits limits)
{
    private const int WaitersPerCall = 15, MaxWaiters = 1024, BusyAttempts = 3;

    /// <summary>More calls in flight make the cluster no faster, so a queue that grew with them would only delay the refusals.</summary>
    private readonly long _maxPending = limits.MaxCallsInFlight + Math.Min((long)limits.MaxCallsInFlight * WaitersPerCall, MaxWaiters);

    private static readonly TimeSpan Calm = TimeSpan.FromMinutes(2);
    private readonly SemaphoreSlim _inFlight = new(limits.MaxCallsInFlight);
    private int _pending;

    /// <summary>A call that someone is waiting for: if the cluster is busy, they hear so promptly. It must be safe to repeat.</summary>
    public Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation) => CallAsync(call, waitsWhenBusy: false, cancellation);

    /// <summary>A step of a long job, which slows down while the cluster is busy instead of failing. It must be safe to repeat.</summary>
    public Task<T> StepAsync<T>(Func<Task<T>> call, CancellationToken cancellation) => CallAsync(call, waitsWhenBusy: true, cancellation);

    public async Task<T> CallAsync<T>(Func<Task<T>> call, bool waitsWhenBusy, CancellationToken cancellation)
    {
        try
        {
            if (Interlocked.Increment(ref _pending) > _maxPending && !waitsWhenBusy)
            {
                throw new RdfDedupException(RdfDedupError.Busy, "Too many calls are waiting in this client. Retry shortly.");
            }

            await _inFlight.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                return await RetryAsync(call, waitsWhenBusy, cancellation).ConfigureAwait(false);
            }
            finally
            {
                _inFlight.Release();
            }
        }
        catch (Exception e) when (e is not RdfDedupException && RdfDedupException.From(e) is { } translated)
        {
            throw translated;
        }
        finally
        {
            Interlocked.Decrement(ref _pending);
        }
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> call, bool waitsWhenBusy, CancellationToken cancellation)
    {
        long failingSince = 0, lastFailure = 0;
        for (int failures = 1; ; failures++)
        {
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (EngineException e) when (e.Kind == ErrorKind.Loading)
            {
                // Storage that hangs looks like loading until its call times out, so only a long calm wipes the slate.
                (failures, failingSince) = (0, Stopwatch.GetElapsedTime(lastFailure) > Calm ? 0 : failingSince);
            }
            catch (Exception e) when (Patience.IsTransient(e) && !cancellation.IsCancellationRequested)
            {
                lastFailure = Stopwatch.GetTimestamp();
                failingSince = failingSince == 0 ? lastFailure : failingSince;
                if (Stopwatch.GetElapsedTime(failingSince) >= limits.RetryTimeout
                    || (e is EngineException { Kind: ErrorKind.Busy } && !waitsWhenBusy && failures >= BusyAttempts))
                {
                    throw;
                }

                // From 20 ms to about half a second, with jitter, so that clients do not come back in step.
                int ceiling = 10 << Math.Min(failures, 6);
                await Task.Delay(Random.Shared.Next(ceiling / 2, ceiling), cancellation).ConfigureAwait(false);
            }
        }
    }
}
