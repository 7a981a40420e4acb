using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Core.Internal;
using Orleans.Runtime.Placement;
using RdfDedup.Grains.Placement;

namespace RdfDedup.Silo.Serving;

/// <summary>
/// Moves this silo's partitions to where <see cref="PartitionMap"/> now puts them. Orleans places only new activations, so a
/// silo that joined would otherwise stay idle.
/// </summary>
internal sealed partial class Handover(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    PlacementStrategyResolver strategies,
    ILogger<Handover> log)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>A partition is briefly unavailable while it loads, so they move one after another.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(20);

    /// <summary>Silos hear of a change at different moments, and one that lags may still place a partition here.</summary>
    private const int PeriodsBetweenSweeps = 30;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        SiloAddress[] previous = [];
        int quiet = 0;
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            SiloAddress[] active =
                [.. membership.CurrentSnapshot.Members.Values.Where(m => m.Status == SiloStatus.Active).Select(m => m.SiloAddress).Order()];
            quiet = active.SequenceEqual(previous) ? quiet + 1 : 0;
            previous = active;

            // Waits for one quiet period, so that silos that start together cause one move.
            if (quiet % PeriodsBetweenSweeps == 1 && active.Length > 1 && await MoveStraysAsync(active, stoppingToken))
            {
                quiet = 0;
            }
        }
    }

    /// <summary>Returns whether to look again soon.</summary>
    private async Task<bool> MoveStraysAsync(SiloAddress[] active, CancellationToken stopping)
    {
        try
        {
            var here = await grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics(types: null, [local.SiloAddress], stopping);
            GrainId[] strays =
            [
                .. here.Select(activation => activation.GrainId).Where(grain =>
                    strategies.GetPlacementStrategy(grain.Type) is PartitionPlacement
                    && !PartitionMap.Owner(grain, active).Equals(local.SiloAddress))
            ];
            foreach (var grain in strays)
            {
                await grains.GetGrain(grain).AsReference<IGrainManagementExtension>().MigrateOnIdle(stopping);
                await Task.Delay(Pace, stopping);
            }

            if (strays.Length > 0)
            {
                LogMoved(strays.Length, active.Length);
            }

            return strays.Length > 0;
        }
        catch (Exception e) when (!stopping.IsCancellationRequested)
        {
            LogFailed(e.Message);
            return true;
        }
    }

    [LoggerMessage(LogLevel.Information, "Handed over {Count} partitions in a cluster of {Silos} silos.")]
    private partial void LogMoved(int count, int silos);

    [LoggerMessage(LogLevel.Warning, "The hand-over of partitions will be tried again: {Cause}")]
    private partial void LogFailed(string cause);
}
