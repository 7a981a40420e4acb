using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace RdfDedup.Grains.Placement;

/// <summary>Spreads the grains of a family, keyed <c>family/0</c>, <c>family/1</c> and so on, evenly over the silos.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PartitionPlacementAttribute() : PlacementAttribute(new PartitionPlacement());

[GenerateSerializer, Immutable, Alias("partition-placement")]
internal sealed class PartitionPlacement : PlacementStrategy;

internal sealed class PartitionDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(PartitionMap.Owner(target.GrainIdentity, context.GetCompatibleSilos(target)));
}

internal static class PartitionPlacementExtensions
{
    public static ISiloBuilder AddPartitionPlacement(this ISiloBuilder silo) =>
        silo.AddPlacementDirector<PartitionPlacement, PartitionDirector>();
}
