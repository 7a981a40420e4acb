using Orleans.Placement;
using RdfDedup.Interfaces.Metering;

namespace RdfDedup.Grains.Metering;

[GrainType("silo-meter"), RandomPlacement]
internal sealed class SiloMeterGrain(ILocalSiloDetails silo, CallCounter calls) : Grain, ISiloMeterGrain
{
    public Task<SiloReading> ReadAsync() => Task.FromResult(new SiloReading(
        silo.SiloAddress.Endpoint.ToString(),
        Environment.ProcessId,
        calls.Count,
        Environment.CpuUsage.TotalTime.TotalSeconds,
        Environment.WorkingSet,
        GC.GetTotalMemory(forceFullCollection: false)));
}
