using System.Buffers.Binary;
using System.IO.Hashing;
using System.Security.Cryptography;

namespace RdfDedup.Formats.Xz;

/// <summary>The checksum of one block, of the kind that its stream names.</summary>
internal sealed class XzCheck(int type) : IDisposable
{
    private const int None = 0, Crc32Type = 1, Crc64Type = 4, Sha256Type = 10;

    // The library's Crc64 has xz's polynomial but the other bit order. Eight tables take eight bytes a step.
    private static readonly ulong[] Tables = BuildTables();

    private readonly Crc32? _crc32 = type == Crc32Type ? new Crc32() : null;
    private readonly IncrementalHash? _sha256 = type == Sha256Type ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    private ulong _crc64 = ulong.MaxValue;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        _crc32?.Append(bytes);
        _sha256?.AppendData(bytes);
        _crc64 = type == Crc64Type ? Crc64(_crc64, bytes) : 0;
    }

    public byte[] Finish() => type switch
    {
        None => [],
        Crc32Type => _crc32!.GetCurrentHash(),
        Crc64Type => [.. Enumerable.Range(0, 8).Select(i => (byte)(~_crc64 >> (8 * i)))],
        Sha256Type => _sha256!.GetCurrentHash(),
        _ => throw new InvalidDataException("unknown kind of checksum"),
    };

    public void Dispose() => _sha256?.Dispose();

    private static ulong Crc64(ulong crc, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<ulong> t = Tables.AsSpan(0, 8 * 256);
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            crc ^= BinaryPrimitives.ReadUInt64LittleEndian(bytes);
            crc = (t[(7 * 256) + (byte)crc] ^ t[(6 * 256) + (byte)(crc >> 8)])
                ^ (t[(5 * 256) + (byte)(crc >> 16)] ^ t[(4 * 256) + (byte)(crc >> 24)])
                ^ ((t[(3 * 256) + (byte)(crc >> 32)] ^ t[(2 * 256) + (byte)(crc >> 40)])
                    ^ (t[256 + (byte)(crc >> 48)] ^ t[(byte)(crc >> 56)]));
        }

        foreach (byte b in bytes)
        {
            crc = t[(byte)(crc ^ b)] ^ (crc >> 8);
        }

        return crc;
    }

    private static ulong[] BuildTables()
    {
        const ulong Polynomial = 0xC96C5795D7870F42;
        ulong[] tables = new ulong[8 * 256];
        for (int i = 0; i < tables.Length; i++)
        {
            ulong crc = i < 256 ? (ulong)i : tables[i - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }

            tables[i] = crc;
        }

        return tables;
    }
}
