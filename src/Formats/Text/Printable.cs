using System.Globalization;
using System.Text;

namespace RdfDedup.Formats.Text;

/// <summary>Makes text from a document safe to show on a terminal.</summary>
internal static class Printable
{
    /// <summary>Spells out the characters that would move the cursor, start an escape sequence or reverse the line.</summary>
    public static string Escape(string text)
    {
        if (!text.Any(IsUnsafe))
        {
            return text;
        }

        var result = new StringBuilder();
        foreach (char c in text)
        {
            _ = IsUnsafe(c) ? result.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}") : result.Append(c);
        }

        return result.ToString();
    }

    public static string Excerpt(string text, int length = 100) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1)] + "…";

    public static string Excerpt(ReadOnlySpan<byte> utf8, int length = 100) =>
        Excerpt(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * length + 4)]), length);

    /// <summary>Names a character for a message.</summary>
    public static string Character(int c) => c switch
    {
        < 0 => "the end of the file",
        ' ' => "a space",
        '\t' => "a tab",
        '\n' or '\r' => "a line break",
        > ' ' and < 0x7F => $"'{(char)c}'",
        _ => $"U+{c:X4}",
    };

    private static bool IsUnsafe(char c) =>
        char.IsControl(c) || c is '\uFEFF' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
