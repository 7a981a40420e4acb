using System.Buffers;
using System.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>The characters that Turtle allows in names, labels and language tags.</summary>
internal static class NameRules
{
    public static SearchValues<byte> AsciiNameBytes { get; } =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"u8);

    /// <summary>The grammar's PN_CHARS_BASE.</summary>
    public static bool IsLetter(int c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z')
        or (>= 0xC0 and <= 0x2FF and not 0xD7 and not 0xF7) or (>= 0x370 and <= 0x1FFF and not 0x37E) or 0x200C or 0x200D
        or (>= 0x2070 and <= 0x218F) or (>= 0x2C00 and <= 0x2FEF) or (>= 0x3001 and <= 0xD7FF) or (>= 0xF900 and <= 0xFDCF)
        or (>= 0xFDF0 and <= 0xFFFD) or (>= 0x10000 and <= 0xEFFFF);

    public static bool IsStart(int c) => IsLetter(c) || c is '_' or (>= '0' and <= '9');

    /// <summary>The grammar's PN_CHARS.</summary>
    public static bool IsPart(int c) => IsStart(c) || c is '-' or 0xB7 or (>= 0x300 and <= 0x36F) or 0x203F or 0x2040;

    public static bool IsBlankLabel(ReadOnlySpan<byte> label)
    {
        for (int at = 0, length; at < label.Length; at += length)
        {
            Rune.DecodeFromUtf8(label[at..], out Rune rune, out length);
            if (at == 0 ? !IsStart(rune.Value) : !IsPart(rune.Value) && (rune.Value != '.' || at == label.Length - 1))
            {
                return false;
            }
        }

        return !label.IsEmpty;
    }

    /// <summary>Letters, then subtags of letters and digits, then perhaps RDF 1.2's base direction.</summary>
    public static bool IsLanguageTag(ReadOnlySpan<byte> tag)
    {
        if (tag.EndsWith("--ltr"u8) || tag.EndsWith("--rtl"u8))
        {
            tag = tag[..^5];
        }

        bool inFirst = true;
        byte previous = (byte)'-';
        foreach (byte b in tag)
        {
            if (b == '-' ? previous == '-' : !char.IsAsciiLetter((char)b) && (inFirst || !char.IsAsciiDigit((char)b)))
            {
                return false;
            }

            inFirst &= b != '-';
            previous = b;
        }

        return previous != '-';
    }
}
