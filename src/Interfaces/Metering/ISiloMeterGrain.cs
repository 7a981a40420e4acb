namespace RdfDedup.Interfaces.Metering;

/// <summary>
/// Tells a client what a silo has spent, with no collector in between. The key is the silo's address, and the caller names the
/// same silo as its placement hint.
/// </summary>
[Alias("silo-meter")]
internal interface ISiloMeterGrain : IGrainWithStringKey
{
    [Alias("read")]
    Task<SiloReading> ReadAsync();
}

/// <param name="Silo">The address and port of the silo that answered.</param>
/// <param name="ProcessId">Its process.</param>
/// <param name="Calls">The engine's calls that it has received since it started, from clients and from grains.</param>
/// <param name="CpuSeconds">The processor time of its process.</param>
/// <param name="WorkingSetBytes">The resident memory of its process.</param>
/// <param name="HeapBytes">Its managed heap, with the garbage that is not yet collected.</param>
[GenerateSerializer, Immutable, Alias("silo-reading")]
internal sealed record SiloReading(string Silo, int ProcessId, long Calls, double CpuSeconds, long WorkingSetBytes, long HeapBytes);
