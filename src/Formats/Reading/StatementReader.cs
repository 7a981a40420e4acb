using RdfDedup.Core.Rdf;
using RdfDedup.Formats.Streams;
using RdfDedup.Formats.Text;
using RdfDedup.Formats.Turtle;

namespace RdfDedup.Formats;

/// <summary>Reads inputs of any supported kind into a sink.</summary>
internal sealed class StatementReader
{
    private readonly ReadOptions _options;
    private readonly IStatementSink _sink;
    private readonly CancellationToken _cancellation;
    private readonly ReadReport _report = new();

    private StatementReader(ReadOptions options, IStatementSink sink, CancellationToken cancellation) =>
        (_options, _sink, _cancellation) = (options, sink, cancellation);

    /// <summary>Reads the inputs in order, calling the sink on this thread.</summary>
    /// <exception cref="InputException">An input is missing, malformed or past a limit. The sink may have had part of it.</exception>
    public static ReadReport Read(IReadOnlyList<Input> inputs, ReadOptions options, IStatementSink sink, CancellationToken cancellation)
    {
        if (options.Base is { } given && !Iri.IsAbsolute(given))
        {
            throw new InputException("--base", $"'{given}' is not an absolute IRI. Give one such as http://example.org/.");
        }

        foreach (Input input in inputs)
        {
            DocumentFinder.CheckExists(input);
        }

        var reader = new StatementReader(options, sink, cancellation);
        foreach (Input input in inputs)
        {
            reader.Read(input);
        }

        return reader._report;
    }

    private static string? Charset(string? mediaType) => mediaType?.Split(';', StringSplitOptions.TrimEntries)
        .FirstOrDefault(part => part.StartsWith("charset=", StringComparison.OrdinalIgnoreCase))?["charset=".Length..].Trim('"');

    private void Read(Input input)
    {
        int before = _report.Documents;
        new DocumentFinder(found => Read(found, found.IsMember ? null : input.MediaType), _cancellation).Search(input);
        if (_report.Documents == before)
        {
            throw new InputException(input.Name, $"holds no RDF and no tables. The formats read are {InputFormats.Names}.");
        }
    }

    private void Read(FoundDocument found, string? mediaType)
    {
        string extension = InputFormats.Extension(found.Name);
        InputFormat? hint = InputFormats.FromMediaType(mediaType) ?? InputFormats.FromName(extension);
        bool mayBeOther = found.IsMember && (hint is null || extension is "xml" or "json");
        if (FormatSniffer.IsBinary(found.Content.Head))
        {
            PassOver(found, mayBeOther, "this is binary data, not RDF or a table. Save or export it as text.");
            return;
        }

        // Judged before decoding, so that a README in some other encoding is no reason to stop or to warn.
        if (mayBeOther && _options.Format is null && !IsData(found.Content.Head, hint, extension))
        {
            PassOver(found, true, "");
            return;
        }

        var text = new PeekStream(new Utf8Stream(found.Content, found.Name, Charset(mediaType), _options, _report));
        if ((_options.Format ?? FormatSniffer.Detect(text.Head, hint)) is not { } format)
        {
            PassOver(found, mayBeOther, $"cannot tell the format. Name it with --input-format ({InputFormats.Names}).");
            return;
        }

        Parse(text, format, new Document(found.Name, found.Location, _options, _report, _sink));
    }

    private static bool IsData(ReadOnlySpan<byte> head, InputFormat? hint, string extension)
    {
        using var bytes = new MemoryStream(head.ToArray());
        using var decoded = new StreamReader(bytes, Encodings.FromZeroBytes(head) is { } wide ? System.Text.Encoding.GetEncoding(wide.CodePage) : null);
        byte[] text = System.Text.Encoding.UTF8.GetBytes(decoded.ReadToEnd());
        return FormatSniffer.Detect(text, hint) is { } format && FormatSniffer.IsData(text, format, extension);
    }

    private static void Parse(PeekStream text, InputFormat format, Document document)
    {
        switch (format)
        {
            case InputFormat.NTriples or InputFormat.NQuads or InputFormat.Turtle or InputFormat.TriG:
                new TurtleReader(new TextWindow(text), format, document).Read();
                break;
            default:
                throw new InputException(document.Name, $"{format} cannot be read. Convert it to Turtle.");
        }
    }

    private void PassOver(FoundDocument found, bool allowed, string problem)
    {
        if (!allowed)
        {
            throw new InputException(found.Name, problem);
        }

        _report.Note(NoticeKind.Warning, "passed over a file that is neither RDF nor a table", () => found.Name);
    }
}
