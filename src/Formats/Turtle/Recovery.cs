using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Turtle;

/// <summary>Finds where reading can go on after a syntax error.</summary>
internal static class Recovery
{
    /// <summary>Moves past the end of the statement, or past a semicolon that is outside all brackets.</summary>
    /// <param name="text">The text, somewhere in the bad statement.</param>
    /// <param name="inBlock">Whether a closing brace ends the statement too.</param>
    /// <param name="depth">How many brackets are open.</param>
    /// <param name="stopAtSemicolon">Whether the statement's other properties are wanted.</param>
    /// <returns>Whether it stopped at a semicolon.</returns>
    public static bool SkipStatement(TextWindow text, bool inBlock, int depth, bool stopAtSemicolon)
    {
        // An unclosed string or IRI has swallowed its line's punctuation, which is still the best guide.
        int swallowed = text.Peek() is '\n' or '\r' ? text.LastVisible() : -1;
        if (swallowed == '.' || (swallowed == ';' && depth == 0 && stopAtSemicolon))
        {
            return swallowed == ';';
        }

        while (text.Peek() is >= 0 and int next)
        {
            if ((next == ';' && depth <= 0 && stopAtSemicolon) || (next == '}' && inBlock && text.LastVisible() != '|'))
            {
                return text.TryTake(';');
            }

            if (text.TryTake("\"\"\""u8))
            {
                while (text.Peek() >= 0 && !text.TryTake("\"\"\""u8))
                {
                    text.Advance(text.Peek() == '\\' && text.Peek(1) >= 0 ? 2 : 1);
                }

                continue;
            }

            text.Advance(next is '"' or '<' ? QuotedLength(text, next == '<' ? '>' : '"') : 1);
            depth += next is '[' or '(' ? 1 : next is ']' or ')' ? -1 : 0;
            if (next is ' ' or '\t' or '\n' && text.Peek() == '#')
            {
                text.SkipLine();
            }
            else if (next == '.' && EndsLine(text))
            {
                return false;
            }
            else if (next == '.' && text.Peek() == ' ')
            {
                // This may have been the end after all, and then the next semicolon is another subject's.
                stopAtSemicolon = false;
            }
        }

        return false;
    }

    /// <summary>Whether the line ahead has three terms of its own, rather than the rest of a statement.</summary>
    public static bool StartsWholeLine(TextWindow text)
    {
        ReadOnlySpan<byte> line = text.Next(TextWindow.Lookahead);
        for (int term = 0; term < 2; term++)
        {
            int end = line.StartsWith((byte)'<') ? line.IndexOf((byte)'>') + 1 : line.StartsWith("_:"u8) ? line.IndexOfAny(" \t\r\n"u8) : 0;
            if (end <= 0)
            {
                return false;
            }

            line = line[end..].TrimStart(" \t"u8);
        }

        return line is [(byte)'<' or (byte)'"' or (byte)'_', ..];
    }

    /// <summary>Whether the punctuation ahead is followed by something that can follow it where no prefix has been declared.</summary>
    public static bool FitsAfterObject(TextWindow text) => text.Peek() is not ('.' or ',' or ';')
        || text.Next(80)[1..].TrimStart(" \t"u8) is var next
        && (next.IsEmpty || "\r\n#<_[(".Contains((char)next[0], StringComparison.Ordinal) || text.Peek() switch
        {
            ',' => "\"'+-.0123456789".Contains((char)next[0], StringComparison.Ordinal) || next.StartsWith("true"u8)
                || next.StartsWith("false"u8),
            ';' => next is [(byte)';' or (byte)'.', ..] or [(byte)'a', <= (byte)' ' or (byte)'<', ..],
            _ => next[0] is (byte)'@' or (byte)'{' or (byte)'P' or (byte)'B' or (byte)'G' or (byte)'p' or (byte)'b' or (byte)'g',
        });

    /// <summary>
    /// Whether three quotes ahead are only a literal that starts with unescaped ones, in a line that ends as a statement.
    /// </summary>
    public static bool IsFalseLongString(TextWindow text)
    {
        ReadOnlySpan<byte> rest = text.Next(TextWindow.Lookahead)[3..];
        ReadOnlySpan<byte> line = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? rest[..end] : rest;
        return line.IndexOf("\"\"\""u8) < 0 && line.Contains((byte)'"') && line.EndsWith(" ."u8);
    }

    // A dot in mid-line is more often in the broken text than the end of the statement, unless a term follows it.
    private static bool EndsLine(TextWindow text) =>
        text.Next(80).TrimStart(" \t"u8) is [] or [(byte)'\n' or (byte)'\r' or (byte)'#' or (byte)'<' or (byte)'}', ..];

    /// <summary>The length of the string or IRI ahead, or 1 if it is not closed on its line.</summary>
    private static int QuotedLength(TextWindow text, char closing)
    {
        for (int at = 1; text.Peek(at) is not (-1 or '\n' or '\r') and int next && !(next == '<' && closing == '>'); at += next == '\\'
            ? 2
            : 1)
        {
            if (next == closing)
            {
                return at + 1;
            }
        }

        return 1;
    }
}
