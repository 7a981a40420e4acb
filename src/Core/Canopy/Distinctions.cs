using System.Runtime.InteropServices;
using RdfDedup.Core.Context;

namespace RdfDedup.Core.Canopy;

/// <summary>What one primary instance points to with one predicate: a paper's authors, say.</summary>
internal readonly record struct Roster(int Primary, uint Predicate);

/// <summary>
/// Derived distinction: the members of one roster are different things. That holds for a paper's authors but not for a feed's
/// articles, so it is applied only to the predicates for which the data bears it out.
/// </summary>
internal sealed class Distinctions
{
    /// <summary>
    /// Under a predicate that lists distinct things, close pairs share a roster only by a coincidence of names. Under one that
    /// does not, most of them do.
    /// </summary>
    private const double MostSharingARoster = 0.1;

    private readonly Roster[][] _rosters;

    public Distinctions(PairGraph graph, double tight)
    {
        _rosters = new Roster[graph.Nodes][];
        for (int node = 0; node < graph.Nodes; node++)
        {
            _rosters[node] = [.. graph.Neighbours(node).ToArray().Where(link => !link.IsOutgoing).Select(link => new Roster(link.Node, link.Predicate))];
        }

        var counts = new Dictionary<uint, (int Close, int Sharing)>();
        foreach (int pair in Enumerable.Range(0, graph.Pairs.Length).Where(pair => graph.Pairs[pair].Score >= tight))
        {
            (int left, int right) = graph.Ends(pair);
            foreach (uint predicate in _rosters[left].Select(roster => roster.Predicate).Intersect(_rosters[right].Select(roster => roster.Predicate)))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, predicate, out _).Close++;
            }

            foreach (uint predicate in _rosters[left].Intersect(_rosters[right]).Select(roster => roster.Predicate).Distinct())
            {
                CollectionsMarshal.GetValueRefOrNullRef(counts, predicate).Sharing++;
            }
        }

        for (int node = 0; node < graph.Nodes; node++)
        {
            _rosters[node] = Array.FindAll(_rosters[node], roster => !counts.TryGetValue(roster.Predicate, out var count) || count.Sharing <= MostSharingARoster * count.Close);
        }
    }

    /// <summary>The rosters of distinct things that a node is on.</summary>
    public Roster[] this[int node] => _rosters[node];

    /// <summary>Adds a node's rosters to those of a group, unless the group has someone from one of them already.</summary>
    public bool TryAdmit(int node, HashSet<Roster> group)
    {
        if (group.Overlaps(_rosters[node]))
        {
            return false;
        }

        group.UnionWith(_rosters[node]);
        return true;
    }
}
