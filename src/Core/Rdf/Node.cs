using System.Text;

namespace RdfDedup.Core.Rdf;

/// <summary>What a node is. The numbers are part of the stored format.</summary>
internal enum NodeKind : byte
{
    /// <summary>No node: the graph of a statement in the default graph.</summary>
    None = 0,
    Iri = 1,
    Blank = 2,

    /// <summary>A table row, named by its id as written. Only a subject can be one.</summary>
    Row = 3,
    PlainLiteral = 4,
    LanguageLiteral = 5,
    TypedLiteral = 6,
}

/// <summary>A subject, object or graph name as unescaped UTF-8, borrowed from whoever read it.</summary>
/// <param name="kind">What the node is.</param>
/// <param name="value">The IRI without brackets, the blank node label without <c>_:</c>, the row id or the lexical form.</param>
/// <param name="tag">A literal's language or datatype IRI.</param>
internal readonly ref struct Node(NodeKind kind, ReadOnlySpan<byte> value, ReadOnlySpan<byte> tag = default)
{
    public NodeKind Kind { get; } = kind;

    public ReadOnlySpan<byte> Value { get; } = value;

    public ReadOnlySpan<byte> Tag { get; } = tag;

    public bool IsLiteral => Kind >= NodeKind.PlainLiteral;

    /// <summary>The value as text; a blank node's starts with <c>_:</c>.</summary>
    public override string ToString() => Kind == NodeKind.Blank ? "_:" + Encoding.UTF8.GetString(Value) : Encoding.UTF8.GetString(Value);
}
