using Orleans.Storage;
using RdfDedup.Grains.Storage;

namespace RdfDedup.Silo.Tests.Storage;

/// <summary>Logs whose merge is concatenation, so that their content is the same however they are compacted.</summary>
internal static class Logs
{
    public const string Name = "log";

    public static GrainId Owner { get; } = GrainId.Create("test", "books/0");

    public static SegmentLog On(IGrainStorage storage) => new(storage, Owner, Name, (segments, _) => Join(segments));

    public static async Task<SegmentLog> LoadedAsync(IGrainStorage storage)
    {
        var log = On(storage);
        await log.LoadAsync();
        return log;
    }

    public static byte[] Segment(int seed, int length)
    {
        byte[] segment = new byte[length];
        new Random(seed).NextBytes(segment);
        return segment;
    }

    public static byte[] Join(IEnumerable<byte[]> segments)
    {
        using var joined = new MemoryStream();
        foreach (byte[] segment in segments)
        {
            joined.Write(segment);
        }

        return joined.ToArray();
    }
}
