namespace RdfDedup.Formats.Streams;

/// <summary>Shows each block of a stream to an observer, which counts, checks or throws. The end shows as an empty block.</summary>
internal sealed class WatchedStream(Stream source, Action<ReadOnlySpan<byte>> observe) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (buffer.IsEmpty)
        {
            return 0;
        }

        int count = source.Read(buffer);
        observe(buffer[..count]);
        return count;
    }
}
