using RdfDedup.Core.Values;

namespace RdfDedup.Core.Portraits;

/// <summary>
/// The predicates that lead from a resource to a value, by their local names, as a property path: <c>address/street</c>,
/// <c>^author/title</c>. Trails are interned under their root, so one root must stay on one thread.
/// </summary>
internal sealed class Trail
{
    private readonly Dictionary<string, Trail> _steps = [];
    private readonly Dictionary<Trail, Trail> _beyond = [];
    private Trail? _identity;

    private Trail(string label, int depth)
    {
        Label = label;
        Depth = depth;
        IsContext = label.StartsWith('^');
        Hash = Value.Hash(label.ToUpperInvariant());
    }

    public string Label { get; }

    public uint Hash { get; }

    /// <summary>How many links to other resources it follows. Blank nodes belong to their resource and do not count.</summary>
    public int Depth { get; }

    /// <summary>Whether it starts against a link. What refers to a resource is its context, and the rest are its values.</summary>
    public bool IsContext { get; }

    /// <summary>The same trail, ending at which resource is linked rather than at what is said of it.</summary>
    public Trail Identity => _identity ??= new Trail(Label + "/@id", Depth + 1) { IsIdentity = true };

    public bool IsIdentity { get; private init; }

    public static Trail Root() => new("", 0);

    public Trail Then(string step)
    {
        if (!_steps.TryGetValue(step, out Trail? next))
        {
            _steps[step] = next = new Trail(Label.Length == 0 ? step : $"{Label}/{step}", Depth);
        }

        return next;
    }

    /// <summary>This trail to a resource, then <paramref name="inner"/> within that resource.</summary>
    public Trail Beyond(Trail inner)
    {
        if (Label.Length == 0)
        {
            return inner;
        }

        if (!_beyond.TryGetValue(inner, out Trail? next))
        {
            _beyond[inner] = next = new Trail($"{Label}/{inner.Label}", Depth + 1);
        }

        return next;
    }
}
