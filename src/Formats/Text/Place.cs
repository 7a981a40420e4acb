namespace RdfDedup.Formats.Text;

/// <summary>A line and a column in characters, both from 1. The default is "somewhere in the document".</summary>
internal readonly record struct Place(long Line, long Column)
{
    public static Place Start => new(1, 1);

    /// <summary>The place just after some UTF-8 that begins here.</summary>
    public Place After(ReadOnlySpan<byte> text)
    {
        // A lone carriage return ends a line only in text that has no line feeds, as old Macs wrote it.
        byte lineEnd = text.Contains((byte)'\n') || text.EndsWith((byte)'\r') && text.Count((byte)'\r') == 1 ? (byte)'\n' : (byte)'\r';
        int last = text.LastIndexOf(lineEnd);
        long characters = System.Text.Encoding.UTF8.GetCharCount(text[(last + 1)..]);
        return last < 0 ? new Place(Line, Column + characters) : new Place(Line + text.Count(lineEnd), 1 + characters);
    }

    public override string ToString() => Column == 0 ? $"{Line}" : $"{Line}:{Column}";
}
