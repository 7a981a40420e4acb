using System.Text;
using System.Xml;
using RdfDedup.Formats.Streams;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.RdfXml;

/// <summary>An XML parser that opens nothing outside its document and keeps to the limits on nesting, length and entities.</summary>
internal sealed class XmlSource : IDisposable
{
    private readonly Document _document;
    private readonly int _entityLength;
    private long _bytes;
    private long _characters;
    private long _pending;
    private bool _inContent;

    public XmlSource(PeekStream content, Document document)
    {
        _document = document;
        int? longest = DeclaredEntities.LongestIfPlain(content.Head);
        _entityLength = longest ?? 0;

        // XML forbids white space before the declaration, but templates put it there and it can mean nothing else.
        ReadOnlySpan<byte> start = content.Head.TrimStart(" \t\r\n"u8);
        byte[] margin = new byte[start.StartsWith("<?xml"u8) ? content.Head.Length - start.Length : 0];
        content.ReadExactly(margin);
        Stream text = document.Options.Lenient ? new XmlMender(content, document) : content;
        Reader = XmlReader.Create(new StreamReader(new WatchedStream(text, Count), Encoding.UTF8, false, 16 * 1024), new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = new ClosedResolver(this),

            // A fixed total would refuse any large file that writes &xsd;. Short, plain entities are bounded in proportion instead.
            MaxCharactersFromEntities = longest is null ? Limits.EntityAllowance : 0,
            LineNumberOffset = margin.AsSpan().Count((byte)'\n'),
            CloseInput = true,
        });
    }

    public XmlReader Reader { get; }

    public Place Here => Reader is IXmlLineInfo info ? new Place(info.LineNumber, info.LinePosition) : default;

    /// <summary>The value of the node or attribute that the reader is on.</summary>
    public string Value
    {
        get
        {
            string value = Reader.Value;
            _characters += value.Length;
            return _characters <= Limits.EntityAllowance + (Limits.EntityRatio * _bytes) ? value : throw TooManyEntities();
        }
    }

    public bool Read()
    {
        _pending = 0;
        bool more = Reader.Read();
        _inContent |= Reader.NodeType is XmlNodeType.DocumentType or XmlNodeType.Element;
        return Reader.Depth <= Limits.Nesting ? more : throw _document.TooDeep(Here, Limits.Nesting);
    }

    /// <summary>Moves to the end of the element at that depth, which the reader is on or in.</summary>
    public void SkipToEnd(int depth)
    {
        Reader.MoveToElement();
        while ((Reader.Depth > depth || (Reader.NodeType == XmlNodeType.Element && !Reader.IsEmptyElement)) && Read())
        {
        }
    }

    public InputException TooManyEntities() =>
        new(_document.At(Here), "its entities expand to far more text than the document holds, which is past the limit. Write them out.");

    public void Dispose() => Reader.Dispose();

    // The parser builds a whole value before it shows any, so its size has to be bounded by what goes in.
    private void Count(ReadOnlySpan<byte> block)
    {
        _bytes += block.Length;
        _pending += block.Length + ((long)block.Count((byte)'&') * _entityLength);
        if (_pending > Limits.StatementBytes)
        {
            throw _document.TooLong(Here);
        }
    }

    /// <summary>Makes an external DTD empty, and an external entity an error: dropping it would lose text in silence.</summary>
    private sealed class ClosedResolver(XmlSource source) : XmlResolver
    {
        public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => new("about:blank");

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) => source._inContent
            ? throw new InputException(
                source._document.At(source.Here), "uses an external entity, and those are never opened. Put its text in the document.")
            : new MemoryStream();
    }
}
