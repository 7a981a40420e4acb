namespace RdfDedup.Silo.Http;

/// <summary>What stands for an IRI that has no label.</summary>
internal static class ShortName
{
    /// <summary>Its last part, unescaped: <c>First Name</c> for <c>urn:rdfdedup:column/First%20Name</c>.</summary>
    public static string Of(string iri)
    {
        string trimmed = iri.TrimEnd('/', '#');
        return Uri.UnescapeDataString(trimmed[(trimmed.AsSpan().LastIndexOfAny("#/:") + 1)..]) is { Length: > 0 } name ? name : iri;
    }
}
