using System.IO.Compression;

namespace RdfDedup.Formats.Streams;

/// <summary>
/// Decompresses gzip and throws unless it was whole. <see cref="GZipStream"/> takes a truncated file for a shorter one, and its
/// switch against that is process-wide and read only once, so a library cannot rely on it.
/// </summary>
internal sealed class WholeGzipStream : ForwardStream
{
    private const byte Probe = (byte)'!';

    // A gzip member that holds just the probe. It comes out as itself only if the member before it was complete.
    private static readonly byte[] ProbeMember = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0x53, 0x04, 0, 0xD3, 0xFF, 0x6B, 0x9E, 1, 0, 0, 0];

    private readonly Feed _feed;
    private readonly GZipStream _gzip;
    private bool _ended;

    public WholeGzipStream(Stream source) => _gzip = new GZipStream(_feed = new Feed(source), CompressionMode.Decompress);

    public override int Read(Span<byte> buffer)
    {
        int count = _ended ? 0 : _gzip.Read(buffer);
        if (count == 0 && !_ended && !buffer.IsEmpty)
        {
            _ended = true;
            CheckEnd();
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _feed.Dispose();
        base.Dispose(disposing);
    }

    private void CheckEnd()
    {
        if (_feed.IsExhausted)
        {
            _feed.Extra = ProbeMember;
            if (_gzip.ReadByte() != Probe || _gzip.ReadByte() >= 0)
            {
                throw new InvalidDataException("it ends early");
            }
        }
        else if (_feed.LastByte != 0)
        {
            // Tape drives pad with zeros; anything else is data that would be lost.
            throw new InvalidDataException("other data follows it");
        }
    }

    private sealed class Feed(Stream source) : ForwardStream
    {
        private ReadOnlyMemory<byte> _extra;

        public bool IsExhausted { get; private set; }

        public byte LastByte { get; private set; }

        public ReadOnlyMemory<byte> Extra { get => _extra; set => _extra = value; }

        public override int Read(Span<byte> buffer)
        {
            int count = IsExhausted ? Take(ref _extra, buffer) : source.Read(buffer);
            (IsExhausted, LastByte) = count == 0 ? (true, LastByte) : (IsExhausted, buffer[count - 1]);
            return count;
        }
    }
}
