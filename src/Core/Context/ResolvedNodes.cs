using MemoryPack;
using RdfDedup.Core.Similarity;

namespace RdfDedup.Core.Context;

/// <summary>The resources that are known to have duplicates, in order, and the key that stands for each one's entity.</summary>
[MemoryPackable]
internal sealed partial record ResolvedNodes(ulong[] Keys, ulong[] Entities)
{
    public static ResolvedNodes Of(IReadOnlyCollection<ScoredPair> matches)
    {
        ulong[] keys = [.. matches.SelectMany(pair => new[] { pair.Left, pair.Right }).Distinct().Order()];
        var entities = new DisjointSets(keys.Length);
        foreach (ScoredPair pair in matches)
        {
            entities.Union(Array.BinarySearch(keys, pair.Left), Array.BinarySearch(keys, pair.Right));
        }

        return new ResolvedNodes(keys, [.. keys.Select((_, position) => keys[entities.Find(position)])]);
    }

    public ulong EntityOf(ulong node) => Array.BinarySearch(Keys, node) is >= 0 and int position ? Entities[position] : node;
}
