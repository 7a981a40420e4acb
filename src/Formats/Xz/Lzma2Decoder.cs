using System.Buffers;
using System.Buffers.Binary;

namespace RdfDedup.Formats.Xz;

/// <summary>Decodes LZMA2 a chunk at a time into a window that also holds what the chunks may copy from.</summary>
internal sealed class Lzma2Decoder : IDisposable
{
    private const int LargestChunk = 2 * Limits.Megabyte;

    // The models depend on the position's low bits, so the window moves by multiples of this.
    private const int Alignment = 16;

    private readonly byte[] _packed = new byte[64 * 1024];
    private byte[] _window = [];
    private int _dictionary;
    private int _end;
    private LzmaDecoder? _lzma;

    public void Start(long dictionary)
    {
        if (dictionary > Limits.WholeBytes)
        {
            throw new NotSupportedException($"its dictionary is past the limit of {Limits.WholeBytes / Limits.Megabyte} MB");
        }

        (_dictionary, _end, _lzma) = ((int)dictionary, 0, null);

        // Room for as much again makes moving the dictionary back cost at most one copy per byte.
        int size = 2 * Math.Max(_dictionary, 2 * LargestChunk);
        if (_window.Length < size)
        {
            Dispose();
            _window = ArrayPool<byte>.Shared.Rent(size);
        }
    }

    /// <summary>The next chunk's bytes, good until the next call; none at the end of the block.</summary>
    public ReadOnlyMemory<byte> ReadChunk(Stream source)
    {
        int control = ReadByte(source);
        if (control == 0)
        {
            return default;
        }

        bool resetsDictionary = control is 1 or >= 0xE0;
        if (control is > 2 and < 0x80 || (_end == 0 && !resetsDictionary))
        {
            throw new InvalidDataException("bad chunk header");
        }

        (_end, _lzma) = resetsDictionary ? (0, null) : (_end, _lzma);
        int length = (control < 0x80 ? 0 : (control & 0x1F) << 16) + ReadSize(source);
        MakeRoom(length);
        if (control < 0x80)
        {
            source.ReadExactly(_window, _end, length);
        }
        else
        {
            int packedLength = ReadSize(source);
            _lzma = control >= 0xC0 ? new LzmaDecoder(ReadByte(source))
                : _lzma is null ? throw new InvalidDataException("a chunk lacks its properties")
                : control >= 0xA0 ? new LzmaDecoder(_lzma.Properties)
                : _lzma;
            source.ReadExactly(_packed, 0, packedLength);
            _lzma.Decode(_packed, packedLength, _window.AsSpan(0, _end + length), _end);
        }

        _end += length;
        return _window.AsMemory(_end - length, length);
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_window);
        _window = [];
    }

    private void MakeRoom(int length)
    {
        if (_end + length > _window.Length)
        {
            int drop = (_end - _dictionary) & -Alignment;
            _window.AsSpan(drop.._end).CopyTo(_window);
            _end -= drop;
        }
    }

    private static int ReadByte(Stream source) => source.ReadByte() is >= 0 and int value ? value : throw new EndOfStreamException();

    private static int ReadSize(Stream source)
    {
        Span<byte> bytes = stackalloc byte[2];
        source.ReadExactly(bytes);
        return BinaryPrimitives.ReadUInt16BigEndian(bytes) + 1;
    }
}
