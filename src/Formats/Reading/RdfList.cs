using RdfDedup.Formats.Text;

namespace RdfDedup.Formats;

/// <summary>States a list's cells as its members arrive.</summary>
internal sealed class RdfList(Document document, TextNode graph = default)
{
    private static readonly TextNode Nil = TextNode.Iri(Namespaces.Rdf + "nil");

    private TextNode _head = Nil;
    private TextNode _last;

    public void Add(TextNode member)
    {
        TextNode cell = document.FreshBlank();
        Continue(cell);
        document.Add(cell, Namespaces.Rdf + "first", member, graph);
        _last = cell;
    }

    /// <summary>Ends the list and returns the node that stands for it.</summary>
    public TextNode Close()
    {
        Continue(Nil);
        return _head;
    }

    private void Continue(TextNode next)
    {
        if (_last == default)
        {
            _head = next;
        }
        else
        {
            document.Add(_last, Namespaces.Rdf + "rest", next, graph);
        }
    }
}
