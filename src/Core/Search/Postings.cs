using System.Diagnostics.CodeAnalysis;

namespace RdfDedup.Core.Search;

/// <summary>The entries that have a word, in rising order, each packed with the word's weight there. One entry costs no array.</summary>
internal struct Postings
{
    /// <summary>BM25 has long flattened out at the greatest weight that fits.</summary>
    private const int WeightBits = 6, MaxWeight = (1 << WeightBits) - 1;

    private uint[]? _many;
    private uint _only;

    public int Count { get; private set; }

    [UnscopedRef]
    private Span<uint> Packed => (_many ?? new Span<uint>(ref _only))[..Count];

    public readonly int EntryAt(int position) => (int)(At(position) >> WeightBits);

    /// <summary>Adds an entry that is higher than all so far.</summary>
    public void Add(int entry, int weight)
    {
        if (Count == (_many?.Length ?? 1))
        {
            uint[] larger = new uint[Count + (Count / 2) + 1];
            Packed.CopyTo(larger);
            _many = larger;
        }

        Count++;
        Packed[^1] = checked((uint)entry * (MaxWeight + 1)) | (uint)Math.Min(weight, MaxWeight);
    }

    /// <summary>The word's weight in an entry, or 0 if it is not there.</summary>
    public int WeightOf(int entry)
    {
        // No weight is 0, so the search always ends just before the entry's place.
        int position = ~Packed.BinarySearch((uint)entry << WeightBits);
        return position < Count && EntryAt(position) == entry ? (int)(At(position) & MaxWeight) : 0;
    }

    /// <summary>Gives each entry its new number, and drops those whose number is negative.</summary>
    public Postings Renumbered(int[] numbers)
    {
        Postings kept = default;
        for (int position = 0; position < Count; position++)
        {
            if (numbers[EntryAt(position)] is >= 0 and int number)
            {
                kept.Add(number, (int)(At(position) & MaxWeight));
            }
        }

        return kept;
    }

    private readonly uint At(int position) => _many is null ? _only : _many[position];
}
