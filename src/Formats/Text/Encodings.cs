using System.Text;

namespace RdfDedup.Formats.Text;

/// <summary>Finds out how a document is encoded from what it says about itself.</summary>
internal static class Encodings
{
    public const int Utf8 = 65001;

    /// <summary>The encoding of that name, made to throw on bytes that it cannot decode; null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        string lower = name.Trim().ToLowerInvariant().Replace('_', '-');
        string known = lower switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "utf16" or "utf-16-le" => "utf-16",
            "utf-16-be" => "utf-16BE",

            // As on the web: files that claim to be Latin-1 are full of Windows quotes, and never mean the C1 controls.
            "latin1" or "latin-1" or "iso-8859-1" or "iso8859-1" or "ansi" => "windows-1252",
            "macroman" or "mac-roman" => "macintosh",
            _ => name.Trim(),
        };
        if (known.StartsWith("utf-", StringComparison.OrdinalIgnoreCase) || lower is "ascii" or "us-ascii")
        {
            return Array.Find(Unicode(), e => e.WebName.Equals(known, StringComparison.OrdinalIgnoreCase))
                ?? lower switch
                {
                    "utf-16le" => Unicode()[2],
                    "utf-32le" => Unicode()[1],
                    "ascii" or "us-ascii" => Unicode()[0],
                    _ =>
                    null
                };
        }

        return CodePage(known);
    }

    public static Encoding? FromByteOrderMark(ReadOnlySpan<byte> head)
    {
        foreach (Encoding encoding in Unicode())
        {
            if (head.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>UTF-16 or UTF-32 without a mark, which show in the zero bytes of their ASCII characters.</summary>
    public static Encoding? FromZeroBytes(ReadOnlySpan<byte> head)
    {
        // Every format starts with some ASCII, whatever script its values are in.
        return FromZeroBytesIn(head[..Math.Min(head.Length, 4096)])
            ?? (head.Length >= 16 && Ascii.IsValid(head[..16]) && head[..16].Count((byte)0) == 8 ? FromZeroBytesIn(head[..16]) : null);
    }

    private static Encoding? FromZeroBytesIn(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = stackalloc int[4];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 4] += head[i] == 0 ? 1 : 0;
        }

        int quads = head.Length / 4;
        (int even, int odd) = (zeros[0] + zeros[2], zeros[1] + zeros[3]);
        return quads == 0 || even + odd <= head.Length / 32 ? null
            : zeros[3] == quads && zeros[2] > quads / 2 && zeros[0] < quads / 8 ? Unicode()[1]
            : zeros[0] >= quads && zeros[1] > quads / 2 && zeros[3] < quads / 8 ? Unicode()[4]
            : odd > 8 * even ? Unicode()[2]
            : even > 8 * odd ? Unicode()[3]
            : null;
    }

    /// <summary>A document's start as UTF-8, well enough to tell what kind of file it is.</summary>
    public static byte[] Preview(ReadOnlySpan<byte> head)
    {
        int codePage = (FromByteOrderMark(head) ?? FromZeroBytes(head))?.CodePage ?? Utf8;
        return Encoding.UTF8.GetBytes(Encoding.GetEncoding(codePage).GetString(head).TrimStart('\uFEFF'));
    }

    /// <summary>The encoding that an XML declaration at the start names.</summary>
    public static string? DeclaredInXml(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart(" \t\r\n"u8);
        int end = head.StartsWith("<?xml"u8) ? head.IndexOf("?>"u8) : -1;
        int attribute = end < 0 ? -1 : head[..end].IndexOf("encoding"u8);
        string[] parts = attribute < 0 ? [] : Encoding.ASCII.GetString(head[attribute..end]).Split('"', '\'');
        return parts.Length > 2 ? parts[1] : null;
    }

    // UTF-32 comes before UTF-16 because its little-endian mark begins with the other's.
    private static Encoding[] Unicode() =>
    [
        new UTF8Encoding(true, true), new UTF32Encoding(false, true, true), new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true), new UTF32Encoding(true, true, true),
    ];

    private static Encoding? CodePage(string name)
    {
        EncodingProvider provider = CodePagesEncodingProvider.Instance;
        return provider.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
            ?? (name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) && ushort.TryParse(name.AsSpan(2), out ushort number)
                && number > 0
                ? provider.GetEncoding(number, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : null);
    }
}
