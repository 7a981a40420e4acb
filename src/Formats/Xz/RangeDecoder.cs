using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace RdfDedup.Formats.Xz;

/// <summary>LZMA's arithmetic decoder. Everything is inlined so that its state stays in registers.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct RangeDecoder(byte[] input)
{
    /// <summary>A probability that a bit is 0, in 2048ths, before anything has been learnt.</summary>
    public const ushort Even = 1024;

    private readonly byte[] _input = input;
    private uint _range = uint.MaxValue;
    private uint _code = BinaryPrimitives.ReadUInt32BigEndian(input.AsSpan(1));
    private int _position = 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool EndsAt(int length) => _position == length && _code == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSet(ref ushort probability)
    {
        uint bound = (_range >> 11) * probability;
        if (_code < bound)
        {
            _range = bound;
            probability += (ushort)((2048 - probability) >> 5);
            Normalize();
            return false;
        }

        _range -= bound;
        _code -= bound;
        probability -= (ushort)(probability >> 5);
        Normalize();
        return true;
    }

    /// <summary>As <see cref="IsSet"/>, without a branch: the bits of a number are too random for one to be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bit(ref ushort probability)
    {
        uint p = probability;
        uint bound = (_range >> 11) * p;
        uint ifZero = (uint)(((long)_code - bound) >> 63);
        _range = (bound & ifZero) | ((_range - bound) & ~ifZero);
        _code -= bound & ~ifZero;
        probability = (ushort)(p + (((2048 - p) >> 5) & ifZero) - ((p >> 5) & ~ifZero));
        Normalize();
        return (int)ifZero + 1;
    }

    /// <summary>A number, highest bit first, where each bit's probability depends on those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tree(ushort[] model, int offset, int bits)
    {
        int node = 1;
        while (node < 1 << bits)
        {
            node = (node << 1) + Bit(ref model[offset + node]);
        }

        return node - (1 << bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReversedTree(ushort[] model, int offset, int bits)
    {
        int value = 0;
        for (int i = 0, node = 1; i < bits; i++)
        {
            int bit = Bit(ref model[offset + node]);
            node = (node << 1) + bit;
            value |= bit << i;
        }

        return value;
    }

    /// <summary>A number whose bits are all as likely 0 as 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Direct(int bits)
    {
        int value = 0;
        for (; bits > 0; bits--)
        {
            _range >>= 1;
            int ifZero = (int)(_code - _range) >> 31;
            _code -= _range & (uint)~ifZero;
            value = (value << 1) + ifZero + 1;
            Normalize();
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Normalize()
    {
        if (_range < 1 << 24)
        {
            _range <<= 8;
            _code = (_code << 8) | _input[_position++];
        }
    }
}
