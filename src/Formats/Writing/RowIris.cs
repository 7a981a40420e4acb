namespace RdfDedup.Formats;

/// <summary>The IRIs that stand for a table's rows and columns in RDF.</summary>
internal sealed class RowIris(string? baseIri)
{
    public const string DefaultBase = "urn:rdfdedup:";

    public string Base { get; } = baseIri is null ? DefaultBase : baseIri[^1] is '/' or '#' or ':' or '=' or '_' or '-' ? baseIri : baseIri + "/";

    /// <summary>A row's IRI. An id that is an IRI already stays as it is.</summary>
    public string Row(string id) => Iri.IsAbsolute(id) ? id : Base + Iri.EncodeSegment(id);

    public string Column(string name) =>
        Iri.IsAbsolute(name) && name.Contains("://", StringComparison.Ordinal) ? name : $"{Base}column/{Iri.EncodeSegment(name)}";
}
