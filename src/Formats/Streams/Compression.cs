using System.IO.Compression;

namespace RdfDedup.Formats.Streams;

/// <summary>A kind of compression, known by its first bytes. Each library loads only when its <see cref="Open"/> runs.</summary>
internal sealed record Compression(string Name, Func<Stream, Stream> Open)
{
    public static Compression? Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => new("gzip", OpenGzip),
        _ => null,
    };

    private static GZipStream OpenGzip(Stream source)
    {
        // Without this, a truncated file simply ends early.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return new GZipStream(source, CompressionMode.Decompress, leaveOpen: true);
    }
}
