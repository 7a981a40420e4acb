using System.ComponentModel;
using System.Globalization;

namespace RdfDedup.Silo.Http;

/// <summary>The parameters of every route that answers with a list.</summary>
internal readonly record struct Paging(
    [property: Description("How many items are wanted, 1 to 1000. The default is 100, and 20 for a search.")] int? Limit,
    [property: Description("The `next` of the page before, as it came.")] string? Cursor)
{
    private const int DefaultLimit = 100, MostItems = 1000;

    public int Size(int usual = DefaultLimit) =>
        Limit is null or (>= 1 and <= MostItems)
            ? Limit ?? usual
            : throw Parameters.Invalid($"limit must be from 1 to {MostItems}, not {Limit}.");

    /// <summary>The cursor as the number that it stands for: a count of items, a key or a place in a log.</summary>
    public ulong Position(ulong most = ulong.MaxValue) => Cursor is null ? 0
        : ulong.TryParse(Cursor, NumberStyles.None, CultureInfo.InvariantCulture, out ulong position) && position <= most ? position
        : throw Parameters.Invalid($"'{Cursor}' is not a cursor of this route. Pass the 'next' of a page as it came.");

    public int Offset() => (int)Position(int.MaxValue - MostItems - 1);

    /// <summary>How much of a list <see cref="Of"/> reads.</summary>
    public int Needed() => Offset() + Size() + 1;

    /// <summary>The asked part of a list that starts at its first item, and goes on past the page if there is more.</summary>
    public Page<TJson> Of<T, TJson>(IEnumerable<T> list, Func<T, TJson> toJson)
    {
        T[] items = [.. list.Skip(Offset()).Take(Size() + 1)];
        return new Page<TJson>([.. items.Take(Size()).Select(toJson)], items.Length > Size() ? $"{Offset() + Size()}" : null);
    }
}

internal sealed record Page<T>(
    IReadOnlyList<T> Items, [property: Description("The cursor of the next page; null on the last.")] string? Next);
