using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RdfDedup.Client;
using RdfDedup.Client.Calls;
using RdfDedup.Interfaces.Collections;
using RdfDedup.Interfaces.Entities;

namespace RdfDedup.Silo.Serving;

/// <summary>
/// Wakes every collection's entities when this silo starts and whenever the membership changes, so that a resolution or a backlog
/// whose silo died goes on with nobody asking.
/// </summary>
internal sealed partial class EntityWatch(IGrainFactory grains, IClusterMembershipService membership, ILogger<EntityWatch> log) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private readonly Caller _caller = new(CallLimits.Default);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (ClusterMembershipSnapshot _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            while (!await TryWakeAllAsync(stoppingToken))
            {
                await Task.Delay(Pause, stoppingToken);
            }
        }
    }

    /// <summary>False if it is worth trying again.</summary>
    private async Task<bool> TryWakeAllAsync(CancellationToken stopping)
    {
        string[] names = [];
        bool isDone = await TryAsync(ICatalogGrain.Key, async () => names = await grains.GetGrain<ICatalogGrain>(ICatalogGrain.Key).ListAsync(), stopping);
        foreach (string name in names)
        {
            isDone &= await TryAsync(name, () => grains.GetGrain<IEntitiesGrain>(name).WakeAsync(prepares: true), stopping);
        }

        return isDone;
    }

    private async Task<bool> TryAsync(string name, Func<Task> call, CancellationToken stopping)
    {
        try
        {
            return await _caller.StepAsync(
                async () =>
                {
                    await call();
                    return true;
                },
                stopping);
        }
        catch (Exception e) when (!stopping.IsCancellationRequested)
        {
            LogFailed(name, e.Message);
            return e is not RdfDedupException { Error: RdfDedupError.Unavailable };
        }
    }

    [LoggerMessage(LogLevel.Warning, "The entities of '{Collection}' could not be woken: {Cause}")]
    private partial void LogFailed(string collection, string cause);
}
