using System.Globalization;
using System.Text;

namespace RdfDedup.Support.Graphs;

/// <summary>
/// A seeded graph with planted duplicates. Any record can be computed from its number alone, so a graph of any size takes no
/// memory, and a checker needs no copy of what was written.
/// </summary>
internal abstract class GeneratedGraph(long seed, int size)
{
    /// <summary>A record's duplicates are in its block.</summary>
    public const int BlockSize = 64;

    private const double CopyShare = 0.2;

    private enum Purpose
    {
        Id,
        Descent,
        Content,
        Edits,
        Shared,
    }

    /// <summary>The records that the graph is meant for, numbered from 0. Later numbers give further ones.</summary>
    public int Size => size;

    /// <summary>The records' class.</summary>
    public abstract string Type { get; }

    /// <summary>The resources that records link to.</summary>
    public IReadOnlyList<GeneratedRecord> Shared => field ??=
    [
        .. Enumerable.Range(0, SharedCount)
            .Select(number => new GeneratedRecord(Mint("thing", ~number), DescribeShared(Roll(Purpose.Shared, number)))),
    ];

    protected abstract int SharedCount { get; }

    /// <summary>It says nothing of the number, and so nothing of which records are duplicates.</summary>
    public string IdOf(int number) => Mint("record", number);

    /// <summary>A record. Copies, and revisions after 0, are edits of the first of their family.</summary>
    public GeneratedRecord Record(int number, int revision = 0)
    {
        int original = OriginalOf(number);
        Dice? edits = original == number && revision == 0 ? null : Roll(Purpose.Edits, number, revision);

        // Edits may change nothing, and a lost write must still show.
        Fact[] version = revision == 0 ? [] : [Fact.Of("version", revision.ToString(CultureInfo.InvariantCulture))];
        return new GeneratedRecord(
            IdOf(number), [Fact.Type(Type), .. Describe(Roll(Purpose.Content, original), edits).Distinct(), .. version]);
    }

    /// <summary>The other records below <see cref="Size"/> that describe the same thing.</summary>
    public IEnumerable<int> DuplicatesOf(int number)
    {
        int original = OriginalOf(number), end = Math.Min(size, original - (original % BlockSize) + BlockSize);
        return Enumerable.Range(original, end - original).Where(other => other != number && OriginalOf(other) == original);
    }

    public IEnumerable<(int Left, int Right)> GoldPairs() =>
        Enumerable.Range(0, size).SelectMany(left => DuplicatesOf(left).Where(right => right > left).Select(right => (left, right)));

    /// <summary>The shared resources and then the records.</summary>
    public IEnumerable<GeneratedRecord> All() => Shared.Concat(Enumerable.Range(0, size).Select(number => Record(number)));

    public static MemoryStream AsNTriples(IEnumerable<GeneratedRecord> records)
    {
        var bytes = new MemoryStream();
        Write(records, bytes);
        bytes.Position = 0;
        return bytes;
    }

    public static void Write(IEnumerable<GeneratedRecord> records, Stream output)
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(false), bufferSize: 4096, leaveOpen: true);
        foreach (GeneratedRecord record in records)
        {
            record.WriteTo(writer);
        }
    }

    /// <param name="content">Decides what is described. It must be rolled alike whatever the edits.</param>
    /// <param name="edits">Decides how a copy differs; null for the original.</param>
    protected abstract IEnumerable<Fact> Describe(Dice content, Dice? edits);

    protected abstract Fact[] DescribeShared(Dice dice);

    private int OriginalOf(int number)
    {
        Dice dice = Roll(Purpose.Descent, number);
        int place = number % BlockSize;
        return place > 0 && dice.Chance(CopyShare) ? OriginalOf(number - place + dice.Below(place)) : number;
    }

    private Dice Roll(Purpose purpose, int number, int revision = 0) => new(seed, (int)purpose, number, revision);

    private string Mint(string kind, int number) =>
        string.Create(CultureInfo.InvariantCulture, $"http://example.org/{kind}/{Roll(Purpose.Id, number).Next():x16}");
}
