using System.Globalization;
using System.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>Backslash escapes in literals and IRIs.</summary>
internal static class Escapes
{
    /// <summary>The most bytes that one escape takes: a surrogate pair.</summary>
    public const int MaxLength = 12;

    /// <summary>Decodes the escape that the text starts with and returns its length, or 0 if it is none.</summary>
    public static int Decode(ReadOnlySpan<byte> text, out Rune rune)
    {
        rune = default;
        int simple = text.Length < 2 ? -1 : "tbnrf\"'\\"u8.IndexOf(text[1]);
        if (simple >= 0)
        {
            rune = new Rune("\t\b\n\r\f\"'\\"[simple]);
            return 2;
        }

        int length = DecodeNumber(text, out uint value);
        if (length == 0 || Rune.TryCreate(value, out rune))
        {
            return length;
        }

        // Java and JavaScript programs write a character beyond U+FFFF as its two UTF-16 halves.
        return length == 6 && DecodeNumber(text[6..], out uint low) == 6 && Rune.TryCreate((char)value, (char)low, out rune) ? 12 : 0;
    }

    private static int DecodeNumber(ReadOnlySpan<byte> text, out uint value)
    {
        value = 0;
        int length = text.StartsWith("\\u"u8) ? 6 : text.StartsWith("\\U"u8) ? 10 : 0;
        return length > 0 && text.Length >= length && text[length - 1] != 0
            && uint.TryParse(text[2..length], NumberStyles.AllowHexSpecifier, null, out value) ? length : 0;
    }
}
