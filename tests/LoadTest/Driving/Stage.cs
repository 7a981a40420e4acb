using RdfDedup.Client;
using RdfDedup.LoadTest.Reporting;
using RdfDedup.Support.Graphs;

namespace RdfDedup.LoadTest.Driving;

/// <summary>
/// One stretch of load. At a given rate the loop is open: arrivals are a Poisson process that waits for no answer, and an
/// operation's time runs from when it was due. A stall therefore counts against everything that should have been sent during it.
/// </summary>
internal sealed class Stage(Plan plan, Workload workload, Dice dice, Recorder recorder)
{
    private int _unanswered;

    /// <summary>Ends once every operation has its answer.</summary>
    /// <param name="perSecond">The rate; null to keep <paramref name="callers"/> operations under way instead.</param>
    /// <param name="callers">How many callers a closed loop has.</param>
    /// <param name="duration">When arrivals stop, if the plan's count has not stopped them.</param>
    /// <param name="cancellation">Stops the arrivals and the operations.</param>
    public Task RunAsync(double? perSecond, int callers, TimeSpan duration, CancellationToken cancellation) => Task.Factory.StartNew(
        () => Dispatch(perSecond, callers, duration, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // On a thread of its own, so that a busy thread pool cannot hold arrivals back.
    private void Dispatch(double? perSecond, int callers, TimeSpan duration, CancellationToken cancellation)
    {
        var answered = new SemaphoreSlim(0);
        TimeSpan due = TimeSpan.Zero;
        for (int count = 0; count < plan.Operations; count++)
        {
            if (perSecond is null && _unanswered == callers)
            {
                AwaitAnswer();
            }

            due = perSecond is { } rate ? due + Gap(rate) : recorder.Elapsed;
            if (due >= duration)
            {
                break;
            }

            while (recorder.Elapsed < due)
            {
                cancellation.ThrowIfCancellationRequested();
                Thread.Sleep(1);
            }

            _unanswered++;
            recorder.Sent(due);
            _ = IssueAsync(plan.Mix.Draw(dice), due, answered, cancellation);
        }

        while (_unanswered > 0)
        {
            AwaitAnswer();
        }

        TimeSpan Gap(double rate) => TimeSpan.FromSeconds(Math.Min(duration.TotalSeconds, -Math.Log(1 - dice.Fraction()) / rate));

        void AwaitAnswer()
        {
            answered.Wait(cancellation);
            _unanswered--;
        }
    }

    private async Task IssueAsync(Operation operation, TimeSpan due, SemaphoreSlim answered, CancellationToken cancellation)
    {
        Task call = workload.StartAsync(operation, dice, cancellation);
        await call.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        switch (call.Exception?.InnerException)
        {
            case null when call.IsCompletedSuccessfully:
                recorder.Served(operation, due);
                break;
            case RdfDedupException { Error: RdfDedupError.Busy }:
                recorder.Refused(due);
                break;
            case var failure:
                recorder.Failed(failure is RdfDedupException known ? known.Error.ToString() : failure?.GetType().Name ?? "Cancelled");
                break;
        }

        answered.Release();
    }
}
