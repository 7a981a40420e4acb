using RdfDedup.Core.Rdf;

namespace RdfDedup.Formats.Text;

/// <summary>A node as strings, for the readers whose parsers deal in them. The default is no node.</summary>
internal readonly record struct TextNode(NodeKind Kind, string Value, string? Tag = null)
{
    public static TextNode Iri(string iri) => new(NodeKind.Iri, iri);

    public static TextNode Typed(string value, string datatype) => new(NodeKind.TypedLiteral, value, datatype);
}
