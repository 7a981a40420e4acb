using System.Buffers;
using System.Globalization;
using System.Text;

namespace RdfDedup.Formats;

/// <summary>IRIs as plain text. <see cref="Uri"/> is no use here: it rewrites what it is given.</summary>
internal static class Iri
{
    private const string Illegal =
        "\0\x01\x02\x03\x04\x05\x06\x07\x08\t\n\x0B\x0C\r\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F "
        + "<>\"{}|^`\\";

    private const string Scheme = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.";

    private static readonly SearchValues<byte> SchemeBytes = SearchValues.Create(Encoding.ASCII.GetBytes(Scheme));
    private static readonly SearchValues<char> SchemeChars = SearchValues.Create(Scheme);

    public static SearchValues<byte> IllegalBytes { get; } = SearchValues.Create(Encoding.ASCII.GetBytes(Illegal));

    public static SearchValues<char> IllegalChars { get; } = SearchValues.Create(Illegal);

    public static bool HasScheme(ReadOnlySpan<byte> iri)
    {
        if (iri.StartsWith("http:"u8) || iri.StartsWith("https:"u8))
        {
            return true;
        }

        int end = iri.IndexOfAnyExcept(SchemeBytes);
        return end > 0 && iri[end] == ':' && char.IsAsciiLetter((char)iri[0]);
    }

    public static bool HasScheme(ReadOnlySpan<char> iri)
    {
        int end = iri.IndexOfAnyExcept(SchemeChars);
        return end > 0 && iri[end] == ':' && char.IsAsciiLetter(iri[0]);
    }

    /// <summary>Whether the text can stand between angle brackets in N-Triples.</summary>
    public static bool IsAbsolute(ReadOnlySpan<char> text) => HasScheme(text) && !text.ContainsAny(IllegalChars);

    public static string EncodeIllegal(string iri) => Encode(iri, IllegalChars.Contains);

    /// <summary>Makes text one segment of an IRI. Letters of every script stay readable.</summary>
    public static string EncodeSegment(string text) =>
        Encode(text, c => c < 0x80 ? !char.IsAsciiLetterOrDigit(c) && c is not ('-' or '.' or '_' or '~') : c <= 0xA0);

    public static string OfFile(string path) =>
        "file:///" + string.Join(
            '/', path.Replace('\\', '/').TrimStart('/').Split('/').Select(s => s.EndsWith(':') ? EncodeIllegal(s) : EncodeSegment(s)));

    /// <summary>Resolves a reference as RFC 3986 section 5.2 does, except that an absolute one is left untouched.</summary>
    public static string Resolve(string baseIri, string reference)
    {
        if (HasScheme(reference))
        {
            return reference;
        }

        ReadOnlySpan<char> withQuery = Before(baseIri, "#");
        if (reference.Length == 0 || reference[0] == '#')
        {
            return string.Concat(withQuery, reference);
        }

        ReadOnlySpan<char> withPath = Before(withQuery, "?");
        if (reference[0] == '?')
        {
            return string.Concat(withPath, reference);
        }

        int afterScheme = withPath.IndexOf(':') + 1;
        ReadOnlySpan<char> path = Before(reference, "?#");
        ReadOnlySpan<char> rest = reference.AsSpan(path.Length);
        int authority = AuthorityLength(path);
        if (authority > 0)
        {
            return string.Concat(withPath[..afterScheme], path[..authority], WithoutDots(path[authority..].ToString()), rest);
        }

        int root = afterScheme + AuthorityLength(withPath[afterScheme..]);
        ReadOnlySpan<char> basePath = withPath[root..];
        ReadOnlySpan<char> folder = path[0] == '/' ? ""
            : root > afterScheme && basePath.IsEmpty ? "/"
            : basePath[..(basePath.LastIndexOf('/') + 1)];
        return string.Concat(withPath[..root], WithoutDots(string.Concat(folder, path)), rest);
    }

    private static int AuthorityLength(ReadOnlySpan<char> text) => text.StartsWith("//") ? 2 + Before(text[2..], "/").Length : 0;

    private static ReadOnlySpan<char> Before(ReadOnlySpan<char> text, ReadOnlySpan<char> stops) =>
        text.IndexOfAny(stops) is >= 0 and int end ? text[..end] : text;

    private static string WithoutDots(string path)
    {
        if (!path.StartsWith('.') && !path.Contains("/.", StringComparison.Ordinal))
        {
            return path;
        }

        string[] segments = path.Split('/');
        int floor = path.StartsWith('/') ? 1 : 0;
        var kept = new List<string>();
        foreach (string segment in segments)
        {
            if (segment == ".." && kept.Count > floor)
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else if (segment is not ("." or ".."))
            {
                kept.Add(segment);
            }
        }

        if (segments[^1] is "." or "..")
        {
            kept.Add("");
        }

        return string.Join('/', kept);
    }

    private static string Encode(string text, Func<char, bool> needsEncoding)
    {
        var result = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (!needsEncoding(c))
            {
                result.Append(c);
                continue;
            }

            foreach (byte b in Encoding.UTF8.GetBytes([c]))
            {
                result.Append(CultureInfo.InvariantCulture, $"%{b:X2}");
            }
        }

        return result.ToString();
    }
}
