namespace RdfDedup.Formats;

/// <summary>The IRIs that stand for a table's rows and columns in RDF.</summary>
internal sealed class RowIris(string? baseIri)
{
    public const string DefaultBase = "urn:rdfdedup:";

    public string Base { get; } = baseIri is null ? DefaultBase : baseIri[^1] is '/' or '#' or ':' or '=' or '_' or '-'
        ? baseIri
        : baseIri + "/";

    /// <summary>A row's IRI. An id that is an IRI already stays as it is.</summary>
    public string Row(string id) => Iri.IsAbsolute(id) ? id : Base + Iri.EncodeSegment(id);

    /// <summary>
    /// A link with an IRI at each end. Between two tables, row 1 and row 1 are different rows, so each side gets a folder.
    /// </summary>
    public Link Mint(Link link, bool twoSources) => twoSources && !Iri.IsAbsolute(link.Left) && !Iri.IsAbsolute(link.Right)
        ? link with { Left = $"{Base}left/{Iri.EncodeSegment(link.Left)}", Right = $"{Base}right/{Iri.EncodeSegment(link.Right)}" }
        : link with { Left = Row(link.Left), Right = Row(link.Right) };

    /// <summary>Whether an IRI is in the folder of one side of a link.</summary>
    public bool HasSide(string iri) =>
        iri.StartsWith(Base + "left/", StringComparison.Ordinal) || iri.StartsWith(Base + "right/", StringComparison.Ordinal);

    /// <summary>The id that an IRI was minted from, or the IRI itself if it is not one that could have been.</summary>
    public string Id(string iri)
    {
        if (!iri.StartsWith(Base, StringComparison.Ordinal))
        {
            return iri;
        }

        string segment = iri[Base.Length..].Split('/') is ["left" or "right", string last] ? last : iri[Base.Length..];
        string id = Uri.UnescapeDataString(segment);
        return id.Length > 0 && Iri.EncodeSegment(id) == segment ? id : iri;
    }

    public string Column(string name) =>
        Iri.IsAbsolute(name) && name.Contains("://", StringComparison.Ordinal) ? name : $"{Base}column/{Iri.EncodeSegment(name)}";
}
