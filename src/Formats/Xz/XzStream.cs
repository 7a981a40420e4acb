using System.Buffers.Binary;
using System.IO.Hashing;
using RdfDedup.Formats.Streams;

namespace RdfDedup.Formats.Xz;

/// <summary>Decompresses the xz container: any number of streams, each of blocks of LZMA2, with every checksum verified.</summary>
internal sealed class XzStream : ForwardStream
{
    private const byte Lzma2Filter = 0x21;

    private readonly Stream _source;
    private readonly IEnumerator<ReadOnlyMemory<byte>> _pieces;
    private readonly Lzma2Decoder _decoder = new();
    private ReadOnlyMemory<byte> _ready;
    private long _consumed;

    public XzStream(Stream source)
    {
        _source = new WatchedStream(new BufferedStream(source, 64 * 1024), block => _consumed += block.Length);
        _pieces = Pieces().GetEnumerator();
    }

    public static ReadOnlySpan<byte> Magic => [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0];

    public override int Read(Span<byte> buffer)
    {
        while (_ready.IsEmpty && _pieces.MoveNext())
        {
            _ready = _pieces.Current;
        }

        return Take(ref _ready, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _pieces.Dispose();
        _decoder.Dispose();
        base.Dispose(disposing);
    }

    private IEnumerable<ReadOnlyMemory<byte>> Pieces()
    {
        while (ReadStreamHeader() is { } checkType)
        {
            long blocks = 0;
            for (int headerSize; (headerSize = Bytes(1)[0]) != 0; blocks++)
            {
                _decoder.Start(ReadBlockHeader(headerSize));
                using var check = new XzCheck(checkType);
                for (ReadOnlyMemory<byte> chunk; !(chunk = _decoder.ReadChunk(_source)).IsEmpty;)
                {
                    check.Append(chunk.Span);
                    yield return chunk;
                }

                SkipPadding();
                byte[] expected = check.Finish();
                Require(Bytes(expected.Length).AsSpan().SequenceEqual(expected), "wrong checksum");
            }

            ReadIndexAndFooter(blocks);
        }
    }

    /// <summary>The kind of checksum that the next stream has, or null at the end of the file.</summary>
    private int? ReadStreamHeader()
    {
        int first;
        while ((first = _source.ReadByte()) == 0)
        {
            // Zeros may stand between streams.
        }

        if (first < 0)
        {
            return null;
        }

        byte[] header = [(byte)first, .. Bytes(11)];
        Require(header.AsSpan().StartsWith(Magic) && HasCrc(header.AsSpan(Magic.Length)), "bad stream header");
        return header[7];
    }

    /// <summary>Returns the size of the block's dictionary.</summary>
    private long ReadBlockHeader(int sizeByte)
    {
        byte[] header = [(byte)sizeByte, .. Bytes((4 * sizeByte) + 3)];
        Require(HasCrc(header), "bad block header");
        using var fields = new MemoryStream(header, 2, header.Length - 2);
        for (int optionalSizes = int.PopCount(header[1] >> 6); optionalSizes > 0; optionalSizes--)
        {
            ReadNumber(fields);
        }

        if ((header[1] & 3) != 0 || ReadNumber(fields) != Lzma2Filter || ReadNumber(fields) != 1)
        {
            throw new NotSupportedException("it uses a filter other than LZMA2");
        }

        int size = fields.ReadByte();
        Require(size is >= 0 and <= 40, "bad dictionary size");
        return (2L | (uint)(size & 1)) << ((size / 2) + 11);
    }

    private void ReadIndexAndFooter(long blocks)
    {
        Require(ReadNumber(_source) == blocks, "blocks are missing");
        for (long size = 0; size < 2 * blocks; size++)
        {
            ReadNumber(_source);
        }

        SkipPadding();
        Require(Bytes(4 + 12).AsSpan().EndsWith("YZ"u8), "bad stream footer");
    }

    private void SkipPadding() => Require(!Bytes((int)(-_consumed & 3)).AsSpan().ContainsAnyExcept((byte)0), "bad padding");

    private byte[] Bytes(int count)
    {
        byte[] bytes = new byte[count];
        _source.ReadExactly(bytes);
        return bytes;
    }

    private static long ReadNumber(Stream stream)
    {
        long number = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
        {
            next = stream.ReadByte();
            Require(next >= 0 && shift < 63, "bad number");
            number |= (long)(next & 0x7F) << shift;
        }

        return number;
    }

    private static bool HasCrc(ReadOnlySpan<byte> bytes) =>
        Crc32.HashToUInt32(bytes[..^4]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]);

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
