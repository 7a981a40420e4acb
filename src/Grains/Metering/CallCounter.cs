using Microsoft.Extensions.DependencyInjection;
using RdfDedup.Interfaces.Metering;

namespace RdfDedup.Grains.Metering;

/// <summary>Counts the engine's calls that reach this silo. Orleans' own traffic and the reading of the meter are left out.</summary>
internal sealed class CallCounter : IIncomingGrainCallFilter
{
    private long _count;

    public long Count => Volatile.Read(ref _count);

    public static void AddTo(ISiloBuilder silo)
    {
        var counter = new CallCounter();
        silo.AddIncomingGrainCallFilter(counter).Services.AddSingleton(counter);
    }

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (context.InterfaceMethod.Module == typeof(ISiloMeterGrain).Module && context.Grain is not ISiloMeterGrain)
        {
            Interlocked.Increment(ref _count);
        }

        return context.Invoke();
    }
}
