namespace RdfDedup.Formats.Turtle;

/// <summary>
/// Which of N-Triples, N-Quads, Turtle and TriG a document is. A format that the user named is held to its grammar. Otherwise the
/// document counts as lines of triples or quads until it shows that it is more, however late that is.
/// </summary>
internal sealed class Dialect(InputFormat format, ReadOptions options, Scanner scanner)
{
    private readonly bool _isNamed = options.Format is not null;
    private readonly bool _hasLineFormat = format is InputFormat.NTriples or InputFormat.NQuads;

    public bool IsTurtle { get; private set; } = options.Format is InputFormat.Turtle or InputFormat.TriG;

    /// <summary>Whether a statement may have a fourth term. Never in Turtle, where that is a forgotten comma.</summary>
    public bool AllowsQuads => !IsTurtle && (!_isNamed || format == InputFormat.NQuads);

    public bool AllowsGraphBlocks => !_isNamed || format == InputFormat.TriG;

    public bool AllowsRelativeIris => IsTurtle || !_hasLineFormat || (options.Base is not null && !_isNamed);

    /// <summary>Takes back what a broken line seemed to show.</summary>
    public void ReturnToLines() => IsTurtle = false;

    /// <summary>Records a construct that only Turtle and TriG have.</summary>
    public void UseTurtle(string construct)
    {
        if (_isNamed && _hasLineFormat)
        {
            throw scanner.Error($"{construct} is Turtle, not {(format == InputFormat.NQuads ? "N-Quads" : "N-Triples")}");
        }

        IsTurtle = true;
    }
}
