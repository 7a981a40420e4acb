namespace RdfDedup.Formats.Streams;

/// <summary>A stream whose beginning can be looked at before it is read.</summary>
internal sealed class PeekStream : ForwardStream
{
    private const int HeadSize = 32 * 1024;

    private readonly Stream _source;
    private readonly ReadOnlyMemory<byte> _head;
    private ReadOnlyMemory<byte> _unread;

    public PeekStream(Stream source)
    {
        _source = source;
        byte[] head = new byte[HeadSize];
        _unread = _head = head.AsMemory(0, source.ReadAtLeast(head, HeadSize, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Head => _head.Span;

    public override int Read(Span<byte> buffer) =>
        !_unread.IsEmpty ? Take(ref _unread, buffer) : _head.Length < HeadSize ? 0 : _source.Read(buffer);
}
