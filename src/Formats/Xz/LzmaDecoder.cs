using System.Runtime.CompilerServices;

namespace RdfDedup.Formats.Xz;

/// <summary>
/// LZMA proper: a run of literal bytes and of matches, which copy earlier output. Every access is bounds-checked, so damaged data
/// can only throw.
/// </summary>
internal sealed class LzmaDecoder
{
    // A state remembers the kinds of the last few symbols. Those below this one follow a literal.
    private const int FirstMatchState = 7;
    private const int States = 12;
    private const int Positions = 16;

    // Where each group of probabilities starts in the model.
    private const int IsMatch = 0;
    private const int IsRepeat = IsMatch + (States * Positions);
    private const int IsOlder = IsRepeat + States;
    private const int IsOlderThanSecond = IsOlder + States;
    private const int IsOldest = IsOlderThanSecond + States;
    private const int IsLong = IsOldest + States;
    private const int DistanceSlot = IsLong + (States * Positions);
    private const int NearDistance = DistanceSlot + (4 * 64);
    private const int LowDistanceBits = NearDistance + 128;
    private const int MatchLength = LowDistanceBits + 16;
    private const int RepeatLength = MatchLength + LengthModelSize;
    private const int Literals = RepeatLength + LengthModelSize;
    private const int LengthModelSize = 2 + (2 * 8 * Positions) + 256;
    private const int LiteralModelSize = 3 * 256;

    private readonly ushort[] _model;
    private readonly int _contextBits;
    private readonly int _literalPositionMask;
    private readonly int _positionMask;
    private int _state;
    private (int Second, int Third, int Fourth) _older = (1, 1, 1);
    private int _distance = 1;

    public LzmaDecoder(int properties)
    {
        (_contextBits, int literalPositionBits, int positionBits) = (properties % 9, properties / 9 % 5, properties / 45);
        if (_contextBits + literalPositionBits > 4 || positionBits > 4)
        {
            throw new InvalidDataException("bad LZMA properties");
        }

        (Properties, _literalPositionMask, _positionMask) = (properties, (1 << literalPositionBits) - 1, (1 << positionBits) - 1);
        _model = new ushort[Literals + (LiteralModelSize << (_contextBits + literalPositionBits))];
        Array.Fill(_model, RangeDecoder.Even);
    }

    public int Properties { get; }

    /// <summary>Fills the window from <paramref name="at"/> to its end.</summary>
    // Called a few dozen times a file, which is too seldom for tiered compilation to find out how hot it is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(byte[] packed, int packedLength, Span<byte> window, int at)
    {
        var bits = new RangeDecoder(packed);
        (ushort[] model, int state) = (_model, _state);
        while (at < window.Length)
        {
            int position = at & _positionMask;
            if (!bits.IsSet(ref model[IsMatch + (state * Positions) + position]))
            {
                int context = ((at & _literalPositionMask) << _contextBits) + (at == 0 ? 0 : window[at - 1] >> (8 - _contextBits));
                int offset = Literals + (LiteralModelSize * context);
                window[at] = (byte)(state < FirstMatchState
                    ? bits.Tree(model, offset, 8)
                    : LiteralAfterMatch(ref bits, model, offset, window[at - _distance]));
                at++;
                state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
                continue;
            }

            bool isRepeat = bits.IsSet(ref model[IsRepeat + state]);
            if (isRepeat && bits.IsSet(ref model[IsOlder + state]))
            {
                (_distance, _older) = !bits.IsSet(ref model[IsOlderThanSecond + state])
                    ? (_older.Second, (_distance, _older.Third, _older.Fourth))
                    : !bits.IsSet(ref model[IsOldest + state]) ? (_older.Third, (_distance, _older.Second, _older.Fourth))
                    : (_older.Fourth, (_distance, _older.Second, _older.Third));
            }
            else if (isRepeat && !bits.IsSet(ref model[IsLong + (state * Positions) + position]))
            {
                window[at] = window[at - _distance];
                at++;
                state = state < FirstMatchState ? 9 : 11;
                continue;
            }

            int length = Length(ref bits, model, isRepeat ? RepeatLength : MatchLength, position);
            if (!isRepeat)
            {
                _older = (_distance, _older.Second, _older.Third);
                _distance = Distance(ref bits, model, length);
            }

            state = (state < FirstMatchState ? 7 : 10) + (isRepeat ? 1 : 0);
            Copy(window, at, _distance, length);
            at += length;
        }

        _state = bits.EndsAt(packedLength) ? state : throw new InvalidDataException("a chunk does not end where it should");
    }

    /// <summary>The byte that the match would have gone on with predicts each bit, until one differs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LiteralAfterMatch(ref RangeDecoder bits, ushort[] model, int offset, int predicted)
    {
        int node = 1;
        for (int agreeing = 0x100; node < 0x100;)
        {
            predicted <<= 1;
            int predictedBit = predicted & agreeing;
            int bit = bits.Bit(ref model[offset + agreeing + predictedBit + node]);
            node = (node << 1) + bit;
            agreeing &= predictedBit ^ (bit - 1);
        }

        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Length(ref RangeDecoder bits, ushort[] model, int offset, int position)
    {
        (int shortest, int tree, int width) = !bits.IsSet(ref model[offset]) ? (2, 8 * position, 3)
            : !bits.IsSet(ref model[offset + 1]) ? (10, 8 * (Positions + position), 3)
            : (18, 2 * 8 * Positions, 8);
        return shortest + bits.Tree(model, offset + 2 + tree, width);
    }

    /// <summary>A slot gives the distance's top two bits and how many follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Distance(ref RangeDecoder bits, ushort[] model, int length)
    {
        int slot = bits.Tree(model, DistanceSlot + (64 * Math.Min(length - 2, 3)), 6);
        if (slot < 4)
        {
            return slot + 1;
        }

        int lowBits = (slot >> 1) - 1;
        int top = (2 | (slot & 1)) << lowBits;
        bool isNear = slot < 14;
        int middle = isNear ? 0 : bits.Direct(lowBits - 4) << 4;
        return 1 + top + middle + bits.ReversedTree(model, isNear ? NearDistance + top - slot : LowDistanceBits, isNear ? lowBits : 4);
    }

    private static void Copy(Span<byte> window, int at, int distance, int length)
    {
        if (distance <= 0 || distance > at)
        {
            throw new InvalidDataException("a match reaches back before the start");
        }

        // A match may overlap itself, to repeat a short run. Each round doubles what there is to copy from.
        for (int from = at - distance, end = at + length; at < end;)
        {
            int count = Math.Min(end - at, at - from);
            window.Slice(from, count).CopyTo(window[at..]);
            at += count;
        }
    }
}
