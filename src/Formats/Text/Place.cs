using System.Text;

namespace RdfDedup.Formats.Text;

/// <summary>A line and a column in characters, both from 1. The default is "somewhere in the document".</summary>
internal readonly record struct Place(long Line, long Column)
{
    public static Place Start => new(1, 1);

    private bool FollowsCarriageReturn { get; init; }

    /// <summary>The place just after some UTF-8 that begins here.</summary>
    public Place After(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            return this;
        }

        // A line ends in LF, CR or both, and the two may come in different pieces of text.
        ReadOnlySpan<byte> rest = FollowsCarriageReturn && text[0] == '\n' ? text[1..] : text;
        int lines = rest.Count((byte)'\n') + (rest.Contains((byte)'\r') ? rest.Count((byte)'\r') - rest.Count("\r\n"u8) : 0);
        long characters = Encoding.UTF8.GetCharCount(rest[(rest.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)..]);
        return new Place(Line + lines, (lines == 0 ? Column : 1) + characters) { FollowsCarriageReturn = text[^1] == '\r' };
    }

    public override string ToString() => Column == 0 ? $"{Line}" : $"{Line}:{Column}";
}
