using System.Text;
using System.Text.RegularExpressions;

namespace RdfDedup.Formats.RdfXml;

/// <summary>Tells the entities that ontologies use to shorten namespaces from those that could explode.</summary>
internal static partial class DeclaredEntities
{
    private const int LongestPlain = 512;

    /// <summary>
    /// The length of the longest entity, or null unless the whole DTD is in sight and declares only short pieces of text.
    /// </summary>
    public static int? LongestIfPlain(ReadOnlySpan<byte> head) =>
        head.IndexOf("<!DOCTYPE"u8) < 0 ? null : Longest(Encoding.UTF8.GetString(head));

    private static int? Longest(string head)
    {
        Match prolog = Prolog().Match(head);
        var lengths = new Dictionary<string, int>();
        foreach ((Capture name, Capture value) in prolog.Groups["name"].Captures.Zip(prolog.Groups["value"].Captures))
        {
            // An entity may use those before it. Any other reference, even to a character, makes the DTD not plain.
            long length = value.Length
                + value.Value.Split('&').Skip(1).Sum(reference => (long)lengths.GetValueOrDefault(reference.Split(';')[0], LongestPlain));
            if (length > LongestPlain)
            {
                return null;
            }

            lengths.TryAdd(name.Value, (int)length);
        }

        return lengths.Count > 0 ? lengths.Values.Max() : null;
    }

    [GeneratedRegex("""
        \A (?> \s+ | <\?.*?\?> | <!--.*?--> )* <!DOCTYPE \s [^\[>"']* \[
        (?> \s+ | <!--.*?--> | <!ENTITY \s+ (?<name>[\w.:-]+) \s+ (?: "(?<value>[^"<]*)" | '(?<value>[^'<]*)' ) \s* > )* \]
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Prolog();
}
