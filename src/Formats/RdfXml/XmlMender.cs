using System.Buffers;
using System.Net;
using System.Text;
using System.Xml;
using RdfDedup.Formats.Streams;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.RdfXml;

/// <summary>
/// Mends, for a lenient read, the faults that generated XML most often has: bare ampersands, HTML entities and control characters.
/// An XML parser cannot go on after any of them, so each would otherwise cost the rest of the document.
/// </summary>
internal sealed class XmlMender(PeekStream content, Document document) : ForwardStream
{
    private static readonly SearchValues<byte> Suspects =
        SearchValues.Create(
            [.. Enumerable.Range(0, 32).Where(c => !XmlConvert.IsXmlChar((char)c)).Select(c => (byte)c), (byte)'&', (byte)'<', (byte)']',
                (byte)'-']);

    private readonly TextWindow _text = new(content);
    private readonly bool _declaresEntities = content.Head.IndexOf("<!ENTITY"u8) >= 0;
    private readonly ArrayBufferWriter<byte> _mended = new();
    private ReadOnlyMemory<byte> _ready;
    private bool _inCData;
    private bool _inComment;

    public override int Read(Span<byte> buffer)
    {
        if (_ready.IsEmpty)
        {
            _mended.ResetWrittenCount();
            while (_mended.WrittenCount < buffer.Length && _text.Peek() >= 0)
            {
                Step();
            }

            _ready = _mended.WrittenMemory;
        }

        return Take(ref _ready, buffer);
    }

    private void Step()
    {
        int run = _text.Rest.IndexOfAny(Suspects);
        if (run != 0)
        {
            Copy(run < 0 ? _text.Rest.Length : run);
            return;
        }

        ReadOnlySpan<byte> next = _text.Next(64);
        if (next[0] < ' ')
        {
            Replace(1, " ", "control characters in XML, now spaces", $"XML cannot hold {Printable.Character(next[0])}");
        }
        else if (next[0] == '&' && !_inCData && !_inComment)
        {
            MendReference(Encoding.UTF8.GetString(next[..(next.IndexOf((byte)';') + 1)]));
        }
        else
        {
            _inCData = _inCData ? !next.StartsWith("]]>"u8) : !_inComment && next.StartsWith("<![CDATA["u8);
            _inComment = _inComment ? !next.StartsWith("-->"u8) : !_inCData && next.StartsWith("<!--"u8);
            Copy(1);
        }
    }

    private void MendReference(string reference)
    {
        string decoded = WebUtility.HtmlDecode(reference);
        bool isName = reference.Length > 2 && reference[1..^1].All(XmlConvert.IsNCNameChar);
        bool isNumber = reference.StartsWith("&#", StringComparison.Ordinal) && decoded.Length <= 2;
        if (isNumber && decoded.Length == 1 && !XmlConvert.IsXmlChar(decoded[0]))
        {
            Replace(reference.Length, " ", "control characters in XML, now spaces", $"XML cannot hold {reference}");
        }
        else if (isNumber || reference is "&amp;" or "&lt;" or "&gt;" or "&quot;" or "&apos;"
            || (isName && _declaresEntities && IsDeclared(reference, decoded)))
        {
            Copy(1);
        }
        else if (isName && decoded != reference)
        {
            Replace(reference.Length, decoded, "HTML entities in XML, now characters", $"{reference} is not declared");
        }
        else
        {
            Replace(1, "&amp;", "ampersands in XML, now escaped", "'&' is not escaped");
        }
    }

    // A name that HTML does not know may be declared further down the DTD than can be seen from here.
    private bool IsDeclared(string reference, string decoded) =>
        decoded == reference || content.Head.IndexOf(Encoding.UTF8.GetBytes($"ENTITY {reference[1..^1]}")) >= 0;

    private void Replace(int length, string replacement, string summary, string cause)
    {
        document.Repair(summary, _text.Here, cause);
        Encoding.UTF8.GetBytes(replacement, _mended);
        _text.Advance(length);
    }

    private void Copy(int length)
    {
        _mended.Write(_text.Rest[..length]);
        _text.Advance(length);
    }
}
