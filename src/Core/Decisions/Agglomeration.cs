using System.Runtime.InteropServices;

namespace RdfDedup.Core.Decisions;

/// <summary>
/// Average-linkage clustering on a sparse graph. Two groups join by the mean of all scored pairs between them, so one good pair among
/// many poor ones does not chain them.
/// </summary>
internal sealed class Agglomeration
{
    private const float Steps = 1 << 24;

    /// <summary>What is left of a score that is the only one between two large groups.</summary>
    private const float LonePair = 0.6f;

    private readonly int[] _parent;
    private readonly int[] _size;
    private readonly Dictionary<int, Bond>?[] _bonds;
    private readonly PriorityQueue<Edge, Edge> _queue = new();

    /// <param name="resources">A bound on the numbers.</param>
    /// <param name="edges">The scored pairs, poor ones too: they are what keeps groups apart.</param>
    public Agglomeration(int resources, IEnumerable<Edge> edges)
    {
        _parent = [.. Enumerable.Range(0, resources)];
        _size = new int[resources];
        Array.Fill(_size, 1);
        _bonds = new Dictionary<int, Bond>?[resources];
        foreach (Edge edge in edges)
        {
            Bind(edge.Left, edge.Right, new Bond((long)Math.Ceiling(edge.Score * Steps), 1, false));
        }
    }

    /// <summary>The group that a resource is in, by one of its members.</summary>
    public int GroupOf(int resource)
    {
        while (_parent[resource] != resource)
        {
            resource = _parent[resource] = _parent[_parent[resource]];
        }

        return resource;
    }

    /// <summary>Keeps the groups of two resources from ever joining.</summary>
    public void Separate(int a, int b) => Bind(GroupOf(a), GroupOf(b), new Bond(0, 0, true));

    public bool AreSeparated(int a, int b) => _bonds[GroupOf(a)]?.GetValueOrDefault(GroupOf(b)).IsForbidden ?? false;

    /// <summary>Joins the groups of two resources whatever their scores.</summary>
    public void Unite(int a, int b)
    {
        if (GroupOf(a) != GroupOf(b))
        {
            Join(GroupOf(a), GroupOf(b), null);
        }
    }

    /// <summary>Joins groups, best first, while any two reach their threshold. Gives each join with the score that made it.</summary>
    public List<Edge> Run(Func<int, int, float> thresholdOf)
    {
        for (int group = 0; group < _bonds.Length; group++)
        {
            foreach ((int other, Bond bond) in _bonds[group] ?? [])
            {
                if (group < other)
                {
                    Offer(group, other, bond, thresholdOf);
                }
            }
        }

        var joins = new List<Edge>();
        while (_queue.TryDequeue(out Edge join, out _))
        {
            if (_bonds[join.Left] is { } bonds && bonds.TryGetValue(join.Right, out Bond bond))
            {
                float strength = Strength(join.Left, join.Right, bond);
                if (strength == join.Score)
                {
                    joins.Add(join);
                    Join(join.Left, join.Right, thresholdOf);
                }
                else if (strength < join.Score)
                {
                    Offer(join.Left, join.Right, bond, thresholdOf);
                }
            }
        }

        return joins;
    }

    /// <summary>The mean score between two groups, and less if they have fewer scored pairs than the smaller has members.</summary>
    private float Strength(int a, int b, Bond bond) => bond.IsForbidden
        ? -1
        : bond.Sum / Steps / bond.Pairs * Math.Min(1, float.Lerp(LonePair, 1, (float)bond.Pairs / Math.Min(_size[a], _size[b])));

    private void Offer(int a, int b, Bond bond, Func<int, int, float>? thresholdOf)
    {
        var join = new Edge(Math.Min(a, b), Math.Max(a, b), Strength(a, b, bond));
        if (thresholdOf is not null && join.Score >= thresholdOf(a, b))
        {
            _queue.Enqueue(join, join);
        }
    }

    private Bond Bind(int a, int b, Bond more)
    {
        ref Bond bond = ref CollectionsMarshal.GetValueRefOrAddDefault(_bonds[a] ??= [], b, out _);
        bond = new Bond(bond.Sum + more.Sum, bond.Pairs + more.Pairs, bond.IsForbidden || more.IsForbidden);
        return (_bonds[b] ??= [])[a] = bond;
    }

    private void Join(int a, int b, Func<int, int, float>? thresholdOf)
    {
        // Moving the fewer bonds keeps the whole run at n log n.
        (int kept, int gone) = (_bonds[a]?.Count ?? 0) >= (_bonds[b]?.Count ?? 0) ? (a, b) : (b, a);
        _parent[gone] = kept;
        _size[kept] += _size[gone];
        foreach ((int other, Bond bond) in _bonds[gone] ?? [])
        {
            _bonds[other]!.Remove(gone);
            if (other != kept)
            {
                Offer(kept, other, Bind(kept, other, bond), thresholdOf);
            }
        }

        _bonds[gone] = null;
    }

    /// <summary>The scored pairs between two groups. The sum is a whole number, so the order of joins does not round it.</summary>
    private readonly record struct Bond(long Sum, int Pairs, bool IsForbidden);
}
