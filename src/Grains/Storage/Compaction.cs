namespace RdfDedup.Grains.Storage;

/// <summary>The size-tiered policy of a <see cref="SegmentLog"/>.</summary>
internal static class Compaction
{
    /// <summary>No merge takes in more than this, so that no write stalls for long.</summary>
    public const long MaxMergeBytes = 32 << 20;

    private const int MinSegments = 8;

    /// <summary>A merge must be this many times its largest input, so a byte is rewritten a logarithmic number of times.</summary>
    private const int MinGrowth = 4;

    /// <summary>
    /// How many of the newest segments to merge with one of <paramref name="newLength"/> bytes that is about to follow them.
    /// </summary>
    public static int SegmentsToAbsorb(ReadOnlySpan<SegmentEntry> oldestFirst, long newLength)
    {
        long total = newLength;
        long largest = newLength;
        int absorb = 0;
        for (int count = 1; count <= oldestFirst.Length; count++)
        {
            total += oldestFirst[^count].Length;
            largest = Math.Max(largest, oldestFirst[^count].Length);
            if (total > MaxMergeBytes)
            {
                break;
            }

            if (count + 1 >= MinSegments && total >= largest * MinGrowth)
            {
                absorb = count;
            }
        }

        return absorb;
    }
}
