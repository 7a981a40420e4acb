using CsCheck;
using RdfDedup.Client;

namespace RdfDedup.Grains.Tests.Near;

/// <summary>A triple of N-Triples terms.</summary>
internal readonly record struct Triple(string Subject, string Predicate, string Object)
{
    public override string ToString() => $"{Subject} {Predicate} {Object} .";
}

/// <summary>The representation as the manual defines it, on strings and by brute force. It shares no code with the product.</summary>
internal sealed class GraphModel(IEnumerable<Triple> triples, CollectionOptions options)
{
    private const string Type = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
    private readonly Triple[] _triples = [.. triples];

    public static Gen<string> Iris { get; } = Gen.Int[0, 13].Select(n => $"<x:r{n}>");

    /// <summary>Few nodes and few words, so that cycles, shared blank nodes and similar resources are all common.</summary>
    public static Gen<Triple[]> Graphs(int maxTriples)
    {
        Gen<string> blanks = Gen.Int[0, 5].Select(n => $"_:b{n}");
        Gen<string> literals = Gen.Select(
            Gen.OneOf("red", "Red", "green", "blue", "7", "-").Array[0, 3],
            Gen.OneOf("", "", "@en", "^^<x:kind>"),
            (words, tag) => $"\"{string.Join(' ', words)}\"{tag}");
        Gen<string> subjects = Gen.Frequency((4, Iris), (1, blanks));
        Gen<Triple> facts = Gen.Select(
            subjects,
            Gen.OneOf("<x:p>", "<x:p>", "<x:q>"),
            Gen.Frequency((4, literals), (2, Iris), (1, blanks)),
            (s, p, o) => new Triple(s, p, o));
        return Gen.Frequency((5, facts), (1, Gen.Select(subjects, Gen.OneOf("<x:A>", "<x:B>"), (s, o) => new Triple(s, Type, o))))
            .Array[0, maxTriples];
    }

    public static Gen<CollectionOptions> Options { get; } = Gen.Select(
        Gen.Enum<TermKind>(),
        Gen.OneOf(0, 1, 1, 2, CollectionOptions.AllDepths),
        Gen.OneOf<string[]>([], [], ["x:q"]),
        Gen.OneOf<string[]>([], [], ["x:A"]),
        Gen.OneOf(1, 3, 5),
        (terms, depth, ignore, types, slices) =>
            new CollectionOptions { Terms = terms, Depth = depth, Ignore = ignore, Types = types, Slices = slices });

    public static string Text(IEnumerable<Triple> triples) => string.Join('\n', triples);

    public static IEnumerable<Triple> Parse(string nTriples) => nTriples.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line[..^2].Split(' ', 3))
        .Select(terms => new Triple(terms[0], terms[1], terms[2]));

    public List<(string Left, string Right, double Score)> Pairs(double minSimilarity, params string[] types)
    {
        var compared = _triples.Select(triple => triple.Subject).Distinct()
            .Where(node => node[0] == '<' || _triples.All(triple => triple.Object != node))
            .Where(node => HasType(node, options.Types) && HasType(node, types))
            .Select(node => (Id: node.Trim('<', '>'), Terms: Represent(node, Math.Min(options.Depth, _triples.Length), [])))
            .OrderBy(resource => resource.Id, StringComparer.Ordinal)
            .ToList();
        return
        [
            .. compared.SelectMany((left, i) => compared.Skip(i + 1).Select(right =>
                    (left.Id, right.Id, Score: (double)left.Terms.Intersect(right.Terms).Count() / left.Terms.Union(right.Terms).Count())))
                .Where(pair => pair.Score >= minSimilarity),
        ];
    }

    public static List<string> Groups(List<(string Left, string Right, double Score)> pairs)
    {
        var groups = new List<SortedSet<string>>();
        foreach ((string left, string right, _) in pairs)
        {
            var touched = groups.FindAll(group => group.Contains(left) || group.Contains(right));
            groups.RemoveAll(touched.Contains);
            groups.Add(new SortedSet<string>([left, right, .. touched.SelectMany(group => group)], StringComparer.Ordinal));
        }

        return [.. groups.OrderBy(group => group.Min, StringComparer.Ordinal).Select(group => string.Join(' ', group))];
    }

    private bool HasType(string node, IReadOnlyList<string> types) =>
        types.Count == 0 || types.Any(type => _triples.Contains(new Triple(node, Type, $"<{type}>")));

    private HashSet<string> Represent(string node, int depth, HashSet<(string, int)> seen)
    {
        var terms = new HashSet<string>();
        foreach ((_, string predicate, string value) in seen.Add((node, depth)) ? _triples.Where(triple => triple.Subject == node) : [])
        {
            terms.UnionWith(options.Ignore.Contains(predicate.Trim('<', '>')) ? [] : value[0] switch
            {
                '_' => Represent(value, depth, seen),
                '<' => [predicate + value, .. depth > 0 ? Represent(value, depth - 1, seen) : []],
                _ => Terms(value[1..value.LastIndexOf('"')]).Select(term => $"{predicate}\"{term}"),
            });
        }

        return terms;
    }

    private string[] Terms(string text) =>
        options.Terms == TermKind.Values ? [text] : text.ToLowerInvariant().Split([' ', '-'], StringSplitOptions.RemoveEmptyEntries);
}
