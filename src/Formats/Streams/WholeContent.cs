namespace RdfDedup.Formats.Streams;

/// <summary>Reads into memory what cannot be streamed, up to a limit.</summary>
internal static class WholeContent
{
    public static MemoryStream Read(Stream content, string name, string what, string wayOut)
    {
        var whole = new MemoryStream();
        new WatchedStream(content, block =>
        {
            if (whole.Length + block.Length > Limits.WholeBytes)
            {
                throw new InputException(name, $"{what} is limited to {Limits.WholeBytes / Limits.Megabyte} MB. {wayOut}");
            }
        }).CopyTo(whole);
        whole.Position = 0;
        return whole;
    }
}
