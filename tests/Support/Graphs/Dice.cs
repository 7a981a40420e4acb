namespace RdfDedup.Support.Graphs;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/> it is free to seed, so every record has its own, and it never changes with the runtime.
/// </summary>
internal sealed class Dice
{
    private ulong _state;

    public Dice(params ReadOnlySpan<long> seeds)
    {
        foreach (long seed in seeds)
        {
            _state = Next() ^ (ulong)seed;
        }
    }

    public ulong Next()
    {
        ulong value = _state += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>From 0, and below 1.</summary>
    public double Fraction() => (Next() >> 11) / (double)(1L << 53);

    public bool Chance(double probability) => Fraction() < probability;

    public int Below(int limit) => (int)(Fraction() * limit);

    public int Between(int least, int most) => least + Below(most - least + 1);

    /// <summary>
    /// A rank below <paramref name="limit"/>, drawn in proportion to 1 / (rank + <paramref name="flatness"/>): Zipf's law.
    /// </summary>
    public int Rank(int limit, double flatness) =>
        Math.Min(limit - 1, (int)((flatness * Math.Pow(1 + (limit / flatness), Fraction())) - flatness));
}
