using Orleans.Configuration;
using RdfDedup.Grains.Hosting;
using RdfDedup.Interfaces.Errors;
using RdfDedup.Interfaces.Metering;

namespace RdfDedup.Silo.Serving;

/// <summary>
/// Answers "busy" to clients' calls beyond a limit, before any work is done for them. Calls between grains always pass: refusing
/// one would waste what was spent on a call that was admitted.
/// </summary>
internal sealed class LoadShedding(int maxCallsInFlight) : IIncomingGrainCallFilter
{
    /// <summary>A filter runs only when its call's turn comes, so the queue before it needs a bound too.</summary>
    private const int QueuedPerAdmitted = 8, MinQueue = 2048;

    private int _inFlight;

    public static void AddTo(ISiloBuilder silo, int maxCallsInFlight) => silo
        .AddIncomingGrainCallFilter(new LoadShedding(maxCallsInFlight))
        .Configure<SiloMessagingOptions>(messaging =>
        {
            int queue = (int)Math.Clamp((long)maxCallsInFlight * QueuedPerAdmitted, MinQueue, int.MaxValue);
            messaging.MaxEnqueuedRequestsHardLimit = messaging.MaxEnqueuedRequestsHardLimit_StatelessWorker = queue;
        });

    // Orleans' own interfaces pass too. One of them continues a stream, which a refusal would end.
    // So does the meter, which matters most under overload.
    public Task Invoke(IIncomingGrainCallContext context) =>
        context.SourceId?.IsClient() == true
        && context.InterfaceMethod.Module == typeof(EngineException).Module
        && context.Grain is not ISiloMeterGrain
            ? AdmitAsync(context)
            : context.Invoke();

    private async Task AdmitAsync(IIncomingGrainCallContext context)
    {
        try
        {
            if (Interlocked.Increment(ref _inFlight) > maxCallsInFlight)
            {
                Telemetry.Refused.Add(1);
                throw new EngineException(ErrorKind.Busy, $"The silo is busy with {maxCallsInFlight} calls. Retry shortly.");
            }

            await context.Invoke();
        }
        finally
        {
            Interlocked.Decrement(ref _inFlight);
        }
    }
}
