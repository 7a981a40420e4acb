namespace RdfDedup.Support.Graphs;

/// <summary>A statement about a record: a text that needs no escaping, or a link.</summary>
internal readonly record struct Fact(string Predicate, string? Text, GeneratedRecord? Link)
{
    public const string Schema = "http://schema.org/";

    public static Fact Of(string property, string text) => new(Schema + property, text, null);

    public static Fact Of(string property, GeneratedRecord link) => new(Schema + property, null, link);

    public static Fact Type(string name) =>
        new("http://www.w3.org/1999/02/22-rdf-syntax-ns#type", null, new GeneratedRecord(Schema + name, []));
}

/// <summary>A generated resource.</summary>
internal sealed record GeneratedRecord(string Id, IReadOnlyList<Fact> Facts)
{
    /// <summary>Its statements as N-Triples, without line ends.</summary>
    public IEnumerable<string> Lines() =>
        Facts.Select(fact => fact.Link is { } link
            ? $"<{Id}> <{fact.Predicate}> <{link.Id}> ."
            : $"<{Id}> <{fact.Predicate}> \"{fact.Text}\" .");

    public void WriteTo(TextWriter output)
    {
        foreach (string line in Lines())
        {
            output.Write(line);
            output.Write('\n');
        }
    }

    /// <summary>The Jaccard similarity of the default representations, worked out with none of the product's code.</summary>
    public double SimilarityTo(GeneratedRecord other)
    {
        HashSet<(string, string)> mine = Terms(), theirs = other.Terms();
        int shared = mine.Count(theirs.Contains);
        return (double)shared / (mine.Count + theirs.Count - shared);
    }

    private static IEnumerable<(string, string)> TermsOf(Fact fact) => fact.Link is { } link
        ? [(fact.Predicate, link.Id)]
        : fact.Text!.ToLowerInvariant().Split([' ', '-', '.', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => (fact.Predicate, word));

    private HashSet<(string, string)> Terms() => [.. Facts.Concat(Facts.SelectMany(fact => fact.Link?.Facts ?? [])).SelectMany(TermsOf)];
}
