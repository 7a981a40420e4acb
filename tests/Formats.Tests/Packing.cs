using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace RdfDedup.Formats.Tests;

/// <summary>Compresses and archives test documents.</summary>
internal static class Packing
{
    public static string Books { get; } = string.Concat(Enumerable.Range(0, 40)
        .Select(i => $"<http://ex.org/book/{i}> <http://ex.org/title> \"Volume {i * i % 97} of the café série\" .\n"));

    /// <summary><see cref="Books"/> as <c>xz -1</c> compresses it. Nothing that the product depends on writes xz.</summary>
    public static byte[] BooksXz => Convert.FromBase64String("""
        /Td6WFoAAATm1rRGAgAhARAAAACocI6G4AxuAPddAB4aCodriuLrkJ+s0qy8sQ9D2y2vyBLn4KmZvZ1Rpgj99ilQvyRx/7nVHvQfyxcDPZkiCskMGii8FXaX
        fZ0ZdXh9MAUkr8/7biSU2d4HKMnUwFMQj7aECWqNs/3Pd+DwGKO0VALI11HYPrE4YSXzkfMg+Px4KXn8aQckcZaSMQt34QfvmxTfTjRMmKUVo0nuhFXFsOE0
        Vcxv5391XZ6y7CZM03C1VdwoUP/NiTpY7pJYgfm3AojJMC5rK2PQXdBu/2RmrblPf0IEW5iEw43feCPA594RJC7kcCP96M+PSxyOpfcrBbTeSjkVcJ+owfDO
        ZZFnYH8oEQAAAPRI6OG3MrKaAAGTAu8YAAD2QE6+scRn+wIAAAAABFla
        """);

    public static byte[] Compress(string kind, byte[] bytes)
    {
        var packed = new MemoryStream();
        using (Stream compressor = kind switch
        {
            "gzip" => new GZipStream(packed, CompressionLevel.Optimal),
            "bzip2" => SharpCompress.Compressors.BZip2.BZip2Stream.Create(
                packed, SharpCompress.Compressors.CompressionMode.Compress, false),
            _ => new SharpCompress.Compressors.ZStandard.CompressionStream(packed),
        })
        {
            compressor.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] CompressedBooks(string kind) => kind == "xz" ? BooksXz : Compress(kind, Encoding.UTF8.GetBytes(Books));

    public static byte[] Archive(string kind, params (string Name, byte[] Bytes)[] entries)
    {
        var packed = new MemoryStream();
        if (kind == "zip")
        {
            using var zip = new ZipArchive(packed, ZipArchiveMode.Create);
            foreach ((string name, byte[] bytes) in entries)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream data = entry.Open();
                data.Write(bytes);
            }
        }
        else
        {
            using var tar = new TarWriter(packed);
            foreach ((string name, byte[] bytes) in entries)
            {
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, name)
                    {
                        DataStream = new MemoryStream(bytes),
                        ModificationTime = DateTimeOffset.UnixEpoch
                    });
            }
        }

        return packed.ToArray();
    }
}
