using System.Text;
using System.Text.Json;
using Newtonsoft.Json.Linq;
using RdfDedup.Formats.Streams;
using RdfDedup.Formats.Text;
using VDS.RDF.JsonLd;

namespace RdfDedup.Formats.JsonLd;

/// <summary>Reads JSON-LD. dotNetRDF expands it; resolving IRIs and making statements stay here, where nothing gets rewritten.</summary>
internal sealed class JsonLdReader
{
    private readonly ReadOnlyMemory<byte> _json;
    private readonly Document _document;
    private readonly ContextLoader _contexts;
    private readonly CancellationToken _cancellation;
    private (int Offset, Place Place) _located = (0, Place.Start);

    private JsonLdReader(ReadOnlyMemory<byte> json, Document document, CancellationToken cancellation) =>
        (_json, _document, _contexts, _cancellation) =
            (json, document, new ContextLoader(document.Options, document.Report, cancellation), cancellation);

    public static void Read(Stream content, Document document, CancellationToken cancellation)
    {
        using MemoryStream whole = WholeContent.Read(content, document.Name, "a JSON-LD document", "Split it, or convert it to N-Quads.");
        new JsonLdReader(whole.GetBuffer().AsMemory(0, (int)whole.Length), document, cancellation).Read();
    }

    private void Read()
    {
        long before = _document.Report.Statements;
        List<JsonPart> parts = Outline();
        parts.ForEach(Read);
        if (_document.Report.Statements == before && _json.Span.IndexOf("\"@"u8) < 0 && _json.Span.Contains((byte)':'))
        {
            _document.Tolerate(
                NoticeKind.Skip, "JSON documents that are not JSON-LD", default, "this is JSON with no @context, so it states nothing");
        }
    }

    private List<JsonPart> Outline()
    {
        var parts = new List<JsonPart>();
        try
        {
            JsonOutline.Cut(_json.Span, parts);
        }
        catch (JsonException error)
        {
            int lineStart = 0;
            for (long line = 0; line < error.LineNumber; line++)
            {
                lineStart += _json.Span[lineStart..].IndexOf((byte)'\n') + 1;
            }

            Place place = Locate(Math.Min(_json.Length, lineStart + (int)(error.BytePositionInLine ?? 0)));
            if (error.Message.Contains("maximum configured depth", StringComparison.Ordinal))
            {
                throw _document.TooDeep(place, Limits.JsonNesting);
            }

            string cause = error.Message.Split(" LineNumber:")[0].Replace(" Change the reader options.", "", StringComparison.Ordinal)
                .TrimEnd('.');
            _document.Tolerate(NoticeKind.Skip, "the rest of a document, from a top-level object with malformed JSON", place,
                $"malformed JSON: {Printable.Excerpt(cause, 200)}");
        }

        return parts;
    }

    private void Read(JsonPart part)
    {
        _cancellation.ThrowIfCancellationRequested();
        Range span = part.Nodes[0].Start..part.Nodes[^1].End;
        Place place = Locate(span.Start.Value);
        if (part.Nodes.Concat(part.Wrapper ?? []).Any(node => _json[node].Length > Limits.JsonNodeBytes))
        {
            throw new InputException(
                _document.At(place),
                $"a top-level node is larger than the limit of {Limits.JsonNodeBytes / Limits.Megabyte} MB. "
                    + "Put its nodes in an array or an unnamed @graph.");
        }

        (JArray Nodes, string Base) expanded;
        try
        {
            expanded = Expand(part, span, place);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            if (error.GetBaseException() is InputException or OperationCanceledException)
            {
                throw error.GetBaseException();
            }

            // dotNetRDF meets bad input with many kinds of exception and no position. Halving the part finds the node.
            if (part.Nodes.Length > 1)
            {
                Read(part with { Nodes = part.Nodes[..(part.Nodes.Length / 2)] });
                Read(part with { Nodes = part.Nodes[(part.Nodes.Length / 2)..] });
                return;
            }

            _document.Tolerate(NoticeKind.Skip, "top-level nodes that are not valid JSON-LD", place,
                $"invalid JSON-LD in or around this node: {Printable.Excerpt(error.Message, 300).TrimEnd('.')}");
            return;
        }

        new ExpandedNodes(_document, expanded.Base, text => Find(text, span)).Add(expanded.Nodes);
    }

    private (JArray Nodes, string Base) Expand(JsonPart part, Range span, Place place)
    {
        CheckSurrogates(_json.Span[span]);
        JObject tree = JsonTree.Parse(part.Wrapper is null
            ? Text(span)
            : $"{{{string.Concat(part.Wrapper.Select(entry => Text(entry) + ","))}\"@graph\":[{Text(span)}]}}") as JObject
            ?? throw new FormatException("expected an object");
        string baseIri = TakeBase(tree);
        foreach (JToken context in JsonTree.Contexts(tree))
        {
            Prepare(context, place);
        }

        var warnings = new List<JsonLdProcessorWarning>();
        var options = new JsonLdProcessorOptions { SafeMode = true, DocumentLoader = (url, _) => _contexts.Load(url, _document.At(place)) };
        JArray nodes = JsonLdProcessor.Expand(tree, options, warnings);
        foreach (string warning in warnings.Select(w => w.Message).Distinct())
        {
            _document.Report.Note(NoticeKind.Warning, "JSON-LD that its context gives no meaning is left out",
                () => $"{_document.At(Find(warning.Split('`') is [_, var key, _] ? key : "", span))}: {warning}");
        }

        return (nodes, baseIri);
    }

    /// <summary>Takes <c>@base</c> out of the top-level context, so that relative IRIs come through expansion as they are.</summary>
    private string TakeBase(JObject tree)
    {
        string baseIri = _document.Base;
        bool mayHaveVocabulary = false;
        foreach (JToken item in JsonTree.Items(tree["@context"]))
        {
            if (item is JObject context)
            {
                if (context["@base"] is JValue { Value: string given } && context.Remove("@base"))
                {
                    baseIri = Iri.Resolve(baseIri, given);
                }

                if (!mayHaveVocabulary && context["@vocab"] is JValue { Value: string vocabulary }
                    && !vocabulary.Contains(':', StringComparison.Ordinal))
                {
                    context["@vocab"] = Iri.Resolve(baseIri, vocabulary);
                }

                foreach (JProperty term in context.Properties()
                    .Where(term => term.Value is JValue { Value: string and [.., '/' or '#'] } && !term.Name.StartsWith('@')))
                {
                    _document.Report.Prefixes.TryAdd(term.Name, term.Value.ToString());
                }
            }

            mayHaveVocabulary |= item is not JObject || item["@vocab"] is not null;
        }

        return baseIri;
    }

    private void Prepare(JToken context, Place place)
    {
        // dotNetRDF has been given no base, so it can neither resolve a context's URL nor import one.
        if (context is JValue { Value: string url } reference)
        {
            reference.Value = Iri.Resolve(_document.Base, url);
        }
        else if (context is JObject importer && importer["@import"] is JValue { Value: string import })
        {
            var document = (JToken)_contexts.Load(new Uri(Iri.Resolve(_document.Base, import)), _document.At(place)).Document;
            importer.Remove("@import");
            foreach ((string term, JToken? definition) in document["@context"] as JObject
                ?? throw new FormatException("an imported context must be one object"))
            {
                importer.TryAdd(term, definition);
            }
        }

        JsonTree.MakeSafe(context, _document.At(place));
        if (context is JObject && context["@base"]?.Type == JTokenType.String)
        {
            _document.Report.Note(NoticeKind.Warning, "relative IRIs under a nested @base may not come out as written; move it to the top",
                () => _document.At(place));
        }
    }

    // Newtonsoft.Json would turn half of a surrogate pair into U+FFFD without a word.
    private static void CheckSurrogates(ReadOnlySpan<byte> json)
    {
        while (json.IndexOf((byte)'\\') is >= 0 and int at)
        {
            int length = json[at + 1] == 'u' ? Turtle.Escapes.Decode(json[at..], out _) : 2;
            json = length > 0
                ? json[(at + length)..]
                : throw new FormatException($"{Encoding.UTF8.GetString(json.Slice(at, 6))} is half of a character");
        }
    }

    private string Text(Range range) => Encoding.UTF8.GetString(_json.Span[range]);

    /// <summary>Where a string first stands in a part, or else where the part starts.</summary>
    private Place Find(string text, Range span)
    {
        int offset = Math.Max(0, _json.Span[span].IndexOf(Encoding.UTF8.GetBytes($"\"{text}\"")));
        return Locate(span.Start.Value).After(_json.Span.Slice(span.Start.Value, offset));
    }

    private Place Locate(int offset)
    {
        (int from, Place place) = offset >= _located.Offset ? _located : (0, Place.Start);
        _located = (offset, place.After(_json.Span[from..offset]));
        return _located.Place;
    }
}
