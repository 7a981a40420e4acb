namespace RdfDedup.Formats;

internal enum InputFormat
{
    NTriples,
    NQuads,
    Turtle,
    TriG,
    RdfXml,
    JsonLd,
    Csv,
    Tsv,
}

/// <summary>The names that formats go by.</summary>
internal static class InputFormats
{
    public const string Names = "nt, nq, ttl, trig, rdfxml, jsonld, csv, tsv";

    /// <summary>The format that a name or an extension without its dot stands for.</summary>
    public static InputFormat? FromName(string name) => name.ToLowerInvariant() switch
    {
        "nt" or "ntriples" or "n-triples" => InputFormat.NTriples,
        "nq" or "nquads" or "n-quads" => InputFormat.NQuads,
        "ttl" or "turtle" or "n3" => InputFormat.Turtle,
        "trig" => InputFormat.TriG,
        "rdfxml" or "rdf/xml" or "rdf-xml" or "rdf" or "rdfs" or "owl" or "xml" => InputFormat.RdfXml,
        "jsonld" or "json-ld" or "json" or "jsonl" or "ndjson" => InputFormat.JsonLd,
        "csv" => InputFormat.Csv,
        "tsv" or "tab" => InputFormat.Tsv,
        _ => null,
    };

    public static InputFormat? FromMediaType(string? mediaType) => mediaType?.Split(';')[0].Trim().ToLowerInvariant() switch
    {
        "application/n-triples" => InputFormat.NTriples,
        "application/n-quads" => InputFormat.NQuads,
        "text/turtle" or "application/x-turtle" or "text/n3" => InputFormat.Turtle,
        "application/trig" => InputFormat.TriG,
        "application/rdf+xml" or "application/xml" or "text/xml" => InputFormat.RdfXml,
        "application/ld+json" or "application/json" => InputFormat.JsonLd,
        "text/csv" => InputFormat.Csv,
        "text/tab-separated-values" => InputFormat.Tsv,
        _ => null,
    };

    /// <summary>A file name's extension without its dot, looking past those of compression: <c>nt</c> for <c>a.nt.gz</c>.</summary>
    public static string Extension(string name)
    {
        string extension = Path.GetExtension(name).TrimStart('.').ToLowerInvariant();
        return extension is "gz" or "gzip" or "bz2" or "xz" or "zst" or "zstd" ? Extension(name[..name.LastIndexOf('.')]) : extension;
    }
}
