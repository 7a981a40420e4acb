using System.Globalization;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Interfaces.Collections;

/// <summary>A collection's grains are keyed by its name, or by <c>name/number</c> where there are several of a kind.</summary>
internal static class GrainKeys
{
    private const int MaxNameLength = 63;

    public static string Of(string collection, int number) => string.Create(CultureInfo.InvariantCulture, $"{collection}/{number}");

    public static (string Collection, int Number) Parse(string key) =>
        (key[..key.IndexOf('/', StringComparison.Ordinal)], int.Parse(key.AsSpan(key.LastIndexOf('/') + 1), CultureInfo.InvariantCulture));

    /// <summary>Names become parts of storage keys and URLs, so they hold nothing that could lead out of either.</summary>
    public static string CheckName(string name) =>
        name.Length is > 0 and <= MaxNameLength && char.IsAsciiLetterOrDigit(name[0])
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? name
            : throw new EngineException(
                ErrorKind.InvalidRequest,
                $"'{name}' cannot name a collection. "
                + $"Use 1 to {MaxNameLength} ASCII letters, digits, '-' and '_', starting with a letter or digit.");
}
