namespace RdfDedup.Formats.Streams;

/// <summary>Reads into memory what cannot be streamed, up to a limit.</summary>
internal static class WholeContent
{
    public static MemoryStream Read(Stream content, string name, string what, string wayOut, int limit = Limits.WholeBytes)
    {
        var whole = new MemoryStream();
        new WatchedStream(content, block =>
        {
            if (whole.Length + block.Length > limit)
            {
                throw new InputException(name, $"{what} is limited to {limit / Limits.Megabyte} MB. {wayOut}");
            }
        }).CopyTo(whole);
        whole.Position = 0;
        return whole;
    }
}
