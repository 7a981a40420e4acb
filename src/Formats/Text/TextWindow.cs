namespace RdfDedup.Formats.Text;

/// <summary>A window of fixed size that slides over a stream of UTF-8, and knows the line and column of what it shows.</summary>
internal sealed class TextWindow(Stream utf8)
{
    /// <summary>How far <see cref="Peek"/> can see.</summary>
    public const int Lookahead = 8 * 1024;

    // Kept behind the position so that an error can point at the start of the token that caused it.
    private const int History = 4 * 1024;

    private readonly byte[] _buffer = new byte[80 * 1024];
    private int _position;
    private int _end;
    private long _dropped;
    private bool _exhausted;
    private Place _placeOfBuffer = Place.Start;
    private (int Position, Place Place) _located = (0, Place.Start);

    /// <summary>The bytes at hand; more may follow.</summary>
    public ReadOnlySpan<byte> Rest => _buffer.AsSpan(_position, _end - _position);

    public long Offset => _dropped + _position;

    public Place Here => Locate(Offset);

    public void Advance(int count) => _position += count;

    /// <summary>The byte so far ahead, or -1 past the end.</summary>
    public int Peek(int ahead = 0) => _position + ahead < _end || Fill(ahead + 1) ? _buffer[_position + ahead] : -1;

    /// <summary>The next bytes: as many as asked for unless the text ends first.</summary>
    public ReadOnlySpan<byte> Next(int count) => Peek(count - 1) < 0 ? Rest : Rest[..count];

    public bool TryTake(ReadOnlySpan<byte> expected)
    {
        bool found = Peek() == expected[0] && Next(expected.Length).SequenceEqual(expected);
        _position += found ? expected.Length : 0;
        return found;
    }

    public bool TryTake(char expected)
    {
        bool found = Peek() == expected;
        _position += found ? 1 : 0;
        return found;
    }

    /// <summary>The last byte before the position that is not a space, or -1.</summary>
    public int LastVisible() => _buffer.AsSpan(0, _position).TrimEnd(" \t"u8) is [.., byte last] ? last : -1;

    /// <summary>Moves to the next line break, or to the end.</summary>
    public void SkipLine()
    {
        while (Peek() is not (-1 or '\n' or '\r'))
        {
            Advance(Rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end : Rest.Length);
        }
    }

    /// <summary>The place of an offset, or the nearest one that the window still shows.</summary>
    public Place Locate(long offset)
    {
        int position = (int)Math.Clamp(offset - _dropped, 0, _end);
        (int from, Place place) = position >= _located.Position ? _located : (0, _placeOfBuffer);
        _located = (position, place.After(_buffer.AsSpan(from..position)));
        return _located.Place;
    }

    private bool Fill(int wanted)
    {
        if (_exhausted || wanted > Lookahead)
        {
            return false;
        }

        int drop = Math.Max(0, _position - History);
        while (drop > 0 && (_buffer[drop] & 0xC0) == 0x80)
        {
            drop--;
        }

        _placeOfBuffer = Locate(_dropped + drop);
        _located = (0, _placeOfBuffer);
        _buffer.AsSpan(drop.._end).CopyTo(_buffer);
        (_position, _end, _dropped) = (_position - drop, _end - drop, _dropped + drop);
        int missing = wanted - (_end - _position);
        int read = utf8.ReadAtLeast(_buffer.AsSpan(_end), missing, throwOnEndOfStream: false);
        _end += read;
        _exhausted = read < missing;
        return !_exhausted;
    }
}
