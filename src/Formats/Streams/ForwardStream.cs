namespace RdfDedup.Formats.Streams;

/// <summary>A stream that can only be read, from start to end.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 0 ? -1 : value;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Moves as much of <paramref name="ready"/> as fits into <paramref name="buffer"/>.</summary>
    protected static int Take(ref ReadOnlyMemory<byte> ready, Span<byte> buffer)
    {
        int count = Math.Min(ready.Length, buffer.Length);
        ready.Span[..count].CopyTo(buffer);
        ready = ready[count..];
        return count;
    }
}
