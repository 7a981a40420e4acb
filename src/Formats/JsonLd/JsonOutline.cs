using System.Text.Json;

namespace RdfDedup.Formats.JsonLd;

/// <summary>A part of a JSON-LD document that can be expanded alone.</summary>
/// <param name="Nodes">One top-level object, or some members of its <c>@graph</c>.</param>
/// <param name="Wrapper">For members of a graph, the <c>@context</c> and <c>@id</c> entries of the object around them.</param>
internal sealed record JsonPart(Range[] Nodes, Range[]? Wrapper);

/// <summary>Checks a document's JSON and cuts it into parts, so that it never has to be a tree all at once.</summary>
internal static class JsonOutline
{
    // Each part processes the context again, which this many bytes of nodes make negligible.
    private const int PartBytes = 256 * 1024;

    /// <summary>Adds the parts of one JSON value, or of several in a row as in JSON Lines, up to the first syntax error.</summary>
    /// <exception cref="JsonException">The JSON is malformed or nested too deep.</exception>
    public static void Cut(ReadOnlySpan<byte> json, List<JsonPart> parts)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = Limits.JsonNesting });
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                CutObject(ref reader, parts);
            }
            else if (reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
            {
                parts.Add(new JsonPart([Skip(ref reader)], null));
            }
        }
    }

    private static void CutObject(ref Utf8JsonReader reader, List<JsonPart> parts)
    {
        int start = (int)reader.TokenStartIndex;
        (List<Range> wrapper, List<Range> members) = ([], []);
        bool hasOtherKeys = false;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isGraph = reader.ValueSpan.SequenceEqual("@graph"u8);
            bool isWrapper = reader.ValueSpan.SequenceEqual("@context"u8) || reader.ValueSpan.SequenceEqual("@id"u8);
            if (isGraph && reader.Read() && reader.TokenType == JsonTokenType.StartArray)
            {
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    members.Add(Skip(ref reader));
                }
            }
            else if (isWrapper && wrapper.Count < 2)
            {
                wrapper.Add(Skip(ref reader));
            }
            else
            {
                hasOtherKeys = true;
                reader.Skip();
            }
        }

        if (hasOtherKeys || members.Count == 0)
        {
            parts.Add(new JsonPart([start..(int)reader.BytesConsumed], null));
            return;
        }

        for (int first = 0, next = 1; first < members.Count; next++)
        {
            if (next == members.Count || members[next].End.Value - members[first].Start.Value > PartBytes)
            {
                parts.Add(new JsonPart([.. members[first..next]], [.. wrapper]));
                first = next;
            }
        }
    }

    private static Range Skip(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        return start..(int)reader.BytesConsumed;
    }
}
