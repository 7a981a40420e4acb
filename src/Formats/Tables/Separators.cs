namespace RdfDedup.Formats.Tables;

/// <summary>Finds what separates a table's cells.</summary>
internal static class Separators
{
    /// <summary>The separator that splits most of the first records into the same number of cells, and then into most cells.</summary>
    public static char Detect(ReadOnlySpan<byte> head, char preferred)
    {
        (char Separator, (int Records, int Cells) Fit) best = (preferred, (0, 0));
        foreach (char separator in $"{preferred}\t,;|")
        {
            List<int> widths = Widths(head, (byte)separator);

            // The header has every column. A separator that none of the first lines has is only a character in the data.
            (int, int) fit = widths.Where(width => width > 1).CountBy(width => width)
                .Where(mode => widths.Take(20).Any(width => width >= mode.Key))
                .Select(mode => (mode.Value + (widths[0] >= mode.Key ? 1 : 0), mode.Key)).DefaultIfEmpty().Max();
            best = fit.CompareTo(best.Fit) > 0 && (separator == preferred || 2 * fit.Item1 > widths.Count) ? (separator, fit) : best;
        }

        return best.Separator;
    }

    public static bool IsInFirstRecord(ReadOnlySpan<byte> head, char separator) => Widths(head, (byte)separator) is [> 1, ..];

    private static List<int> Widths(ReadOnlySpan<byte> head, byte separator)
    {
        var widths = new List<int>();
        (int width, bool quoted, bool mayQuote, bool isBlank) = (1, false, true, true);
        foreach (byte b in head)
        {
            if (b == '"' && (quoted || mayQuote))
            {
                (quoted, mayQuote, isBlank) = (!quoted, true, false);
            }
            else if (!quoted && b is (byte)'\n' or (byte)'\r')
            {
                widths.AddRange(isBlank ? [] : [width]);
                (width, mayQuote, isBlank) = (1, true, true);
            }
            else if (!quoted && b != ' ')
            {
                width += b == separator ? 1 : 0;
                (mayQuote, isBlank) = (b == separator, isBlank && b == separator);
            }
        }

        widths.AddRange(isBlank ? [] : [width]);
        return widths;
    }
}
