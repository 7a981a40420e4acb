using System.Buffers.Text;
using System.Text;
using RdfDedup.Formats.Turtle;

namespace RdfDedup.Formats;

/// <summary>
/// Labels for one document's blank nodes. Anonymous nodes get <c>anon-1</c>, <c>anon-2</c> and so on. The document's own labels
/// stay as they are unless they could collide with those or cannot be written in N-Triples.
/// </summary>
internal sealed class BlankLabels
{
    private Dictionary<string, byte[]>? _renamed;
    private long _first = 1;
    private long _next = 1;

    private static ReadOnlySpan<byte> Prefix => "anon-"u8;

    public byte[] Fresh() => Encoding.UTF8.GetBytes($"anon-{_next++}");

    /// <summary>The label to use for one of the document's own that is valid in N-Triples.</summary>
    public ReadOnlySpan<byte> Own(ReadOnlySpan<byte> label)
    {
        if (!label.StartsWith(Prefix) || !Utf8Parser.TryParse(label[Prefix.Length..], out uint number, out int digits)
            || Prefix.Length + digits != label.Length || number < _first)
        {
            return label;
        }

        // Until a label has been handed out, numbering can simply start after the document's.
        if (_next == _first)
        {
            _next = _first = number + 1L;
            return label;
        }

        return Rename(Encoding.UTF8.GetString(label));
    }

    /// <summary>The label to use for one of the document's own that may be any text.</summary>
    public byte[] Own(string label)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(label);
        return NameRules.IsBlankLabel(bytes) ? Own(bytes).ToArray() : Rename(label);
    }

    private byte[] Rename(string label)
    {
        _renamed ??= [];
        return _renamed.TryGetValue(label, out byte[]? renamed) ? renamed : _renamed[label] = Fresh();
    }
}
