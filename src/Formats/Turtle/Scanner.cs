using System.Buffers;
using System.Text;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>Reads the tokens of Turtle onto a <see cref="TermStack"/>, unescaped.</summary>
internal sealed class Scanner(TextWindow text, TermStack terms, Document document)
{
    private static readonly SearchValues<byte> StringStops = SearchValues.Create("\"'\\\n\r"u8);

    private long _spaceEnd = -1;

    /// <summary>Whether there is a line break between the last token and the next.</summary>
    public bool OnNewLine { get; private set; }

    /// <summary>The offset just after the last token.</summary>
    public long TokenEnd { get; private set; }

    /// <summary>Whether nothing has been read since the line break before the next token.</summary>
    public bool AtLineStart => OnNewLine && text.Offset == _spaceEnd;

    /// <summary>The offset at which the last line between two tokens began.</summary>
    public long LineStart { get; private set; }

    /// <summary>Skips white space and comments, and returns the next byte or -1.</summary>
    public int Next()
    {
        if (text.Offset != _spaceEnd)
        {
            (TokenEnd, OnNewLine) = (text.Offset, false);
        }

        while (true)
        {
            int next = text.Peek();
            if (next is ' ' or '\t' or '\n' or '\r')
            {
                text.Advance(1);
                if (next is '\n' or '\r')
                {
                    (OnNewLine, LineStart) = (true, text.Offset);
                }
            }
            else if (next == '#')
            {
                text.SkipLine();
            }
            else if (next != 0xEF || text.LastVisible() is not (-1 or '\n' or '\r') || !text.TryTake("\uFEFF"u8))
            {
                // A byte-order mark at the start of a line is what concatenating files leaves behind.
                _spaceEnd = text.Offset;
                return next;
            }
        }
    }

    public bool TryTake(char punctuation) => Next() == punctuation && text.TryTake(punctuation);

    public bool TryTake(ReadOnlySpan<byte> punctuation) => Next() == punctuation[0] && text.TryTake(punctuation);

    /// <summary>Takes a word unless it only begins a longer name.</summary>
    public bool TryKeyword(ReadOnlySpan<byte> word, bool anyCase = false)
    {
        ReadOnlySpan<byte> next = (Next() | 0x20) == (word[0] | 0x20) ? text.Next(word.Length) : [];
        if (!(anyCase ? Ascii.EqualsIgnoreCase(next, word) : next.SequenceEqual(word)) || ContinuesName(word.Length, isLocal: true))
        {
            return false;
        }

        text.Advance(word.Length);
        return true;
    }

    public SyntaxException Error(string cause) => new(text.Here, cause);

    /// <summary>An error for what comes next. Missing punctuation is reported where it belongs, not on the line after.</summary>
    public SyntaxException Expected(string what, bool afterLastToken = false)
    {
        if (Next() < 0 || (afterLastToken && OnNewLine))
        {
            return new SyntaxException(
                text.Locate(TokenEnd), $"expected {what} before the end of the {(text.Peek() < 0 ? "file" : "line")}");
        }

        ReadOnlySpan<byte> next = text.Next(160);
        int end = next.IndexOfAny(" \t\r\n"u8);
        return Error($"expected {what} but found '{Printable.Excerpt(end < 0 ? next : next[..end], 30)}'");
    }

    /// <summary>Reads what is between angle brackets.</summary>
    public void ReadIri()
    {
        (long opening, int start) = (text.Offset, terms.Top);
        (Place Place, int Character)? illegal = null;
        text.Advance(1);
        while (true)
        {
            int next = terms.AppendUntil(text, Iri.IllegalBytes);
            if (text.TryTake('>'))
            {
                break;
            }

            // A second '<' means that the first was never closed; encoding it would swallow the next term.
            if (next is -1 or '\n' or '\r' or '<')
            {
                throw new SyntaxException(text.Locate(opening), "IRI is not closed with '>'");
            }

            Rune rune = default;
            int length = next == '\\' && text.Peek(1) is 'u' or 'U' ? Escapes.Decode(text.Next(Escapes.MaxLength), out rune) : 0;
            rune = length > 0 ? rune : new Rune(next);
            if (rune.IsAscii && Iri.IllegalBytes.Contains((byte)rune.Value))
            {
                illegal ??= (text.Here, rune.Value);
            }

            terms.Append(rune);
            text.Advance(Math.Max(length, 1));
        }

        if (illegal is var (place, character))
        {
            string iri = Encoding.UTF8.GetString(terms.From(start));
            document.RepairIri(place, character, iri);
            terms.Top = start;
            terms.Append(Iri.EncodeIllegal(iri.Trim()));
        }
    }

    /// <summary>Reads a string in any of the four kinds of quotes.</summary>
    public void ReadString()
    {
        int quote = text.Peek();
        ReadOnlySpan<byte> three = quote == '"' ? "\"\"\""u8 : "'''"u8;
        Place opening = text.Here;
        bool isLong = text.TryTake(three);
        text.Advance(isLong ? 0 : 1);
        SyntaxException? badEscape = null;
        while (true)
        {
            int next = terms.AppendUntil(text, StringStops);
            if (text.TryTake(isLong ? three : three[..1]))
            {
                break;
            }

            if (next < 0 || (!isLong && next is '\n' or '\r'))
            {
                throw new SyntaxException(opening, $"string is not closed before the end of the {(next < 0 ? "file" : "line")}");
            }

            Rune rune = default;
            int length = next == '\\' ? Escapes.Decode(text.Next(Escapes.MaxLength), out rune) : 0;
            if (next == '\\' && length == 0)
            {
                // Thrown once the string is over, so that a lenient read does not take its rest for statements.
                int shown = text.Peek(1) switch { 'u' => 6, 'U' => 10, < 0x80 => 2, _ => 1 };
                badEscape ??= Error($"invalid escape '{Printable.Excerpt(text.Next(shown))}'");
            }

            terms.Append(length > 0 ? rune : new Rune(next));
            text.Advance(Math.Max(length, 1));
        }

        if (badEscape is not null)
        {
            throw badEscape;
        }
    }

    /// <summary>Reads the tag after an <c>@</c>.</summary>
    public void ReadLanguage()
    {
        (long opening, int start) = (text.Offset, terms.Top);
        for (text.Advance(1); text.Peek() is >= 0 and int next && NameRules.AsciiNameBytes.Contains((byte)next);)
        {
            Copy(1);
        }

        if (!NameRules.IsLanguageTag(terms.From(start)))
        {
            string tag = Encoding.UTF8.GetString(terms.From(start));
            terms.Top = start;
            terms.Append(document.RepairLanguage(tag, text.Locate(opening)));
        }
    }

    /// <summary>Reads a number and returns its datatype.</summary>
    public ReadOnlySpan<byte> ReadNumber()
    {
        int sign = text.Peek() is '+' or '-' ? 1 : 0;
        int integer = Digits(sign);
        int fraction = text.Peek(integer) == '.' ? Digits(integer + 1) : integer;
        bool hasFraction = fraction > integer + 1;
        if (integer == sign && !hasFraction)
        {
            throw Expected("an object");
        }

        int exponentStart = fraction + (text.Peek(fraction + 1) is '+' or '-' ? 2 : 1);
        bool hasExponent = text.Peek(fraction) is 'e' or 'E' && Digits(exponentStart) > exponentStart;
        Copy(hasExponent ? Digits(exponentStart) : hasFraction ? fraction : integer);
        return hasExponent ? "http://www.w3.org/2001/XMLSchema#double"u8
            : hasFraction ? "http://www.w3.org/2001/XMLSchema#decimal"u8
            : "http://www.w3.org/2001/XMLSchema#integer"u8;
    }

    public int PeekCharacter(int ahead = 0) => PeekCharacter(ahead, out _);

    /// <summary>Reads a prefix or a blank node label, or the local part of a name, which may also hold colons and escapes.</summary>
    public void ReadName(bool isLocal)
    {
        int first = PeekCharacter();
        if (!NameRules.IsStart(first) && !(isLocal && first is ':' or '%' or '\\'))
        {
            return;
        }

        while (true)
        {
            Copy(text.Rest.IndexOfAnyExcept(NameRules.AsciiNameBytes) is >= 0 and int run ? run : text.Rest.Length);
            if (!ContinuesName(0, isLocal))
            {
                return;
            }

            int next = PeekCharacter(0, out int length);
            if (next == '%' && !(char.IsAsciiHexDigit((char)text.Peek(1)) && char.IsAsciiHexDigit((char)text.Peek(2))))
            {
                throw Error("'%' in a name must be followed by two hexadecimal digits");
            }

            if (next == '\\')
            {
                text.Advance("_~.-!$&'()*+,;=/?#@%".Contains((char)text.Peek(1)) ? 1 : throw Error("invalid escape in a name"));
            }

            while (next == '.' && text.Peek(length) == '.')
            {
                length++;
            }

            Copy(length);
        }
    }

    // Dots belong to a name only if more of it follows.
    private bool ContinuesName(int ahead, bool isLocal)
    {
        int dots = 0;
        while (dots < 256 && text.Peek(ahead + dots) == '.')
        {
            dots++;
        }

        int next = PeekCharacter(ahead + dots);
        return NameRules.IsPart(next) || (isLocal && next is ':' or '%' or '\\');
    }

    private int PeekCharacter(int ahead, out int length)
    {
        length = 1;
        int first = text.Peek(ahead);
        if (first < 0x80)
        {
            return first;
        }

        Rune.DecodeFromUtf8(text.Next(ahead + 4)[ahead..], out Rune rune, out length);
        return rune.Value;
    }

    private int Digits(int from)
    {
        while (text.Peek(from) is >= '0' and <= '9')
        {
            from = from < TextWindow.Lookahead - 8 ? from + 1 : throw Error("number has thousands of digits; write it as a typed literal");
        }

        return from;
    }

    private void Copy(int count)
    {
        terms.Append(text.Rest[..count]);
        text.Advance(count);
    }
}
