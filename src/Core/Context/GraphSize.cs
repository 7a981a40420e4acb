using MemoryPack;

namespace RdfDedup.Core.Context;

/// <summary>How large a graph or a slice of it is.</summary>
/// <param name="Resources">Those that have a description.</param>
/// <param name="Triples">All units.</param>
/// <param name="Links">The units that lead to an IRI or a blank node outside the vocabulary.</param>
[MemoryPackable]
internal sealed partial record GraphSize(long Resources, long Triples, long Links)
{
    /// <summary>
    /// The largest degree of a node that is evidence. Two resources share a node of degree √n by chance once in n tries, which is
    /// about how many pairs are tried. The upper bound keeps the work for one pair constant; the lower leaves a sample some context.
    /// </summary>
    [MemoryPackIgnore]
    public int HubLimit => (int)Math.Clamp(Math.Sqrt(Resources), 6, 100);

    public static GraphSize Sum(IReadOnlyList<GraphSize> slices) =>
        new(slices.Sum(slice => slice.Resources), slices.Sum(slice => slice.Triples), slices.Sum(slice => slice.Links));
}
