namespace RdfDedup.Core.Rdf;

/// <summary>A triple and the graph that it is in.</summary>
internal readonly ref struct Statement(Node subject, ReadOnlySpan<byte> predicate, Node @object, Node graph = default)
{
    public Node Subject { get; } = subject;

    public ReadOnlySpan<byte> Predicate { get; } = predicate;

    public Node Object { get; } = @object;

    public Node Graph { get; } = graph;
}

/// <summary>Takes statements from a reader, on one thread at a time.</summary>
internal interface IStatementSink
{
    /// <summary>Starts a document: a file or an archive entry. Blank node labels mean nothing outside their document.</summary>
    void BeginDocument(string name);

    /// <summary>Takes a statement of valid UTF-8 whose bytes are good only until this call returns.</summary>
    void Add(in Statement statement);
}
