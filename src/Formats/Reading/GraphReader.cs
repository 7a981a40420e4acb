using System.Text;
using RdfDedup.Core.Rdf;
using VDS.RDF;

namespace RdfDedup.Formats;

/// <summary>Feeds a dotNetRDF graph to a sink, as one document.</summary>
internal static class GraphReader
{
    public static ReadReport Read(IGraph graph, IStatementSink sink, CancellationToken cancellation)
    {
        var report = new ReadReport();
        var document =
            new Document(graph.Name?.ToString() ?? "graph", RowIris.DefaultBase, new ReadOptions { Lenient = true }, report, sink);
        Node name = graph.Name is null ? default : ToNode(graph.Name, document);
        foreach (Triple triple in graph.Triples)
        {
            cancellation.ThrowIfCancellationRequested();
            if (triple is { Subject.NodeType: NodeType.Uri or NodeType.Blank, Predicate.NodeType: NodeType.Uri }
                && triple.Object.NodeType is NodeType.Uri or NodeType.Blank or NodeType.Literal)
            {
                document.Add(new Statement(
                    ToNode(triple.Subject, document), ToNode(triple.Predicate, document).Value, ToNode(triple.Object, document), name));
            }
            else
            {
                document.SkipTripleTerm(default);
            }
        }

        return report;
    }

    private static Node ToNode(INode node, Document document)
    {
        if (node.NodeType == NodeType.Blank)
        {
            return new Node(NodeKind.Blank, document.Labels.Own(((IBlankNode)node).InternalID));
        }

        if (node.NodeType == NodeType.Uri)
        {
            return new Node(NodeKind.Iri, ToIri(((IUriNode)node).Uri, document));
        }

        var literal = (ILiteralNode)node;
        byte[] value = Encoding.UTF8.GetBytes(literal.Value);
        return !string.IsNullOrEmpty(literal.Language) ? new Node(NodeKind.LanguageLiteral, value, Encoding.UTF8.GetBytes(literal.Language))
            : literal.DataType is null || literal.DataType.OriginalString == Namespaces.Xsd + "string"
                ? new Node(NodeKind.PlainLiteral, value)
            : new Node(NodeKind.TypedLiteral, value, ToIri(literal.DataType, document));
    }

    // Only the original string is the IRI as its author wrote it.
    private static byte[] ToIri(Uri uri, Document document) =>
        Encoding.UTF8.GetBytes(
            document.CheckIri(Iri.HasScheme(uri.OriginalString) || !uri.IsAbsoluteUri ? uri.OriginalString : uri.AbsoluteUri, default));
}
