using System.Buffers;
using System.Text;
using System.Text.Unicode;
using RdfDedup.Formats.Streams;

namespace RdfDedup.Formats.Text;

/// <summary>A document as valid UTF-8 without a byte-order mark, whatever it was saved as. It never makes up a U+FFFD.</summary>
internal sealed class Utf8Stream : ForwardStream
{
    private readonly Stream _source;
    private readonly string _name;
    private readonly ReadReport _report;
    private readonly Encoding? _encoding;
    private readonly Decoder? _decoder;
    private readonly bool _mayFallBack;
    private readonly byte[] _raw = new byte[64 * 1024];
    private readonly ArrayBufferWriter<byte> _converted = new();
    private char[]? _chars;
    private Range _carried;
    private ReadOnlyMemory<byte> _ready;
    private Place _place = Place.Start;
    private bool _ended;
    private bool _warned;

    public Utf8Stream(PeekStream source, string name, string? charset, ReadOptions options, ReadReport report)
    {
        (_source, _name, _report) = (source, name, report);
        Encoding? marked = Encodings.FromByteOrderMark(source.Head);
        _encoding = marked ?? Named(options.Encoding) ?? Encodings.FromZeroBytes(source.Head) ?? Named(charset) ?? Declared(source.Head);
        _mayFallBack = options.Lenient || (options.Encoding is null && marked is null);
        _decoder = _encoding is null or { CodePage: Encodings.Utf8 } ? null : _encoding.GetDecoder();
        source.ReadExactly(_raw, 0, marked?.Preamble.Length ?? 0);
    }

    public override int Read(Span<byte> buffer)
    {
        while (_ready.IsEmpty && !_ended)
        {
            Convert();
        }

        return Take(ref _ready, buffer);
    }

    private Encoding? Named(string? name) => name is null ? null : Encodings.Find(name)
        ?? throw new InputException(_name, $"the encoding '{Printable.Excerpt(name)}' is unknown. Name a known one with --encoding.");

    // A declaration that could be read as ASCII cannot be right about being UTF-16: the file was saved again.
    private Encoding? Declared(ReadOnlySpan<byte> head) =>
        Named(Encodings.DeclaredInXml(head)) is { } declared and not (UnicodeEncoding or UTF32Encoding) ? declared : null;

    private void Convert()
    {
        Span<byte> carried = _raw.AsSpan(_carried);
        carried.CopyTo(_raw);

        // Always a full block, so that where blocks end does not depend on how a pipe delivers its bytes.
        int length = carried.Length + _source.ReadAtLeast(_raw.AsSpan(carried.Length), _raw.Length - carried.Length, false);
        _ended = length < _raw.Length;
        int whole = _ended || _decoder is not null ? length : WholePart(_raw);
        _carried = whole..length;
        _converted.ResetWrittenCount();
        ReadOnlyMemory<byte> block = _raw.AsMemory(0, whole);
        _ready = _decoder is not null ? Decode(_decoder, block.Span) : Utf8.IsValid(block.Span) ? block : Mend(block.Span);
        _place = _place.After(_ready.Span);
    }

    /// <summary>Up to the last line end if one is near, and otherwise up to the start of the last character.</summary>
    private static int WholePart(ReadOnlySpan<byte> block)
    {
        int end = block.LastIndexOf((byte)'\n') + 1;
        if (end > block.Length / 2)
        {
            return end;
        }

        for (end = block.Length - 1; end > block.Length - 4 && (block[end] & 0xC0) == 0x80;)
        {
            end--;
        }

        return end;
    }

    private ReadOnlyMemory<byte> Decode(Decoder decoder, ReadOnlySpan<byte> block)
    {
        _chars ??= new char[_raw.Length + 8];
        try
        {
            int count = decoder.GetChars(block, _chars, _ended);
            if (_encoding!.IsSingleByte && _place == Place.Start && !Ascii.IsValid(block) && Utf8.IsValid(block))
            {
                _report.Note(
                    NoticeKind.Warning, $"read as {_encoding.WebName} but looks like UTF-8; if so, pass --encoding utf-8", () => _name);
            }

            Encoding.UTF8.GetBytes(_chars.AsSpan(0, count), _converted);
            return _converted.WrittenMemory;
        }
        catch (DecoderFallbackException error)
        {
            var tolerant = (Encoding)_encoding!.Clone();
            tolerant.DecoderFallback = DecoderFallback.ReplacementFallback;
            Encoding.UTF8.GetBytes(tolerant.GetString(block[..Math.Clamp(error.Index, 0, block.Length)]), _converted);
            throw Undecodable($"not valid {_encoding.WebName}");
        }
    }

    /// <summary>Reads the lines that are not UTF-8 as windows-1252. It goes by line because files of both kinds get concatenated.</summary>
    private ReadOnlyMemory<byte> Mend(ReadOnlySpan<byte> block)
    {
        while (!block.IsEmpty)
        {
            ReadOnlySpan<byte> line = block.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? block[..(end + 1)] : block;
            block = block[line.Length..];
            if (Utf8.IsValid(line))
            {
                _converted.Write(line);
                continue;
            }

            bool keepUtf8 = !_mayFallBack || IsMostlyUtf8(line);
            while (!line.IsEmpty)
            {
                bool valid = Rune.DecodeFromUtf8(line, out _, out int length) == OperationStatus.Done && (keepUtf8 || length == 1);
                if (valid)
                {
                    _converted.Write(line[..length]);
                }
                else
                {
                    WriteWindows1252(line[0]);
                }

                line = line[(valid ? length : 1)..];
            }
        }

        return _converted.WrittenMemory;
    }

    // Two windows-1252 characters can be UTF-8 by accident, as in „groß“, so one valid sequence proves nothing.
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> line)
    {
        int balance = 0;
        for (int length; !line.IsEmpty; line = line[length..])
        {
            balance += Rune.DecodeFromUtf8(line, out _, out length) != OperationStatus.Done ? -1 : length > 1 ? 1 : 0;
        }

        return balance > 0;
    }

    private void WriteWindows1252(byte value)
    {
        // Bytes 0x80 to 0x9F, with a space for the five that are unassigned. The rest of the code page is Latin-1.
        const string Specials = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
        char c = value < 0xA0 ? Specials[value - 0x80] : (char)value;
        if (!_mayFallBack || c == ' ')
        {
            throw Undecodable(
                _mayFallBack ? $"byte 0x{value:X2} is neither UTF-8 nor windows-1252" : $"byte 0x{value:X2} is not valid UTF-8");
        }

        if (!_warned)
        {
            _warned = true;
            _report.Note(
                NoticeKind.Warning,
            "not valid UTF-8, so read as windows-1252; pass --encoding if it is something else",
                () => $"{_name}:{_place.After(_converted.WrittenSpan)}: byte 0x{value:X2} read as '{c}'");
        }

        _converted.Advance(new Rune(c).EncodeToUtf8(_converted.GetSpan(3)));
    }

    private InputException Undecodable(string cause) =>
        new($"{_name}:{_place.After(_converted.WrittenSpan)}", $"{cause}. Name the file's encoding with --encoding.");
}
