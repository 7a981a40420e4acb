namespace RdfDedup.Formats;

/// <summary>The namespaces that the formats themselves speak of.</summary>
internal static class Namespaces
{
    public const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    public const string Xsd = "http://www.w3.org/2001/XMLSchema#";
    public const string Owl = "http://www.w3.org/2002/07/owl#";
    public const string Skos = "http://www.w3.org/2004/02/skos/core#";
    public const string Alignment = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#";
}
