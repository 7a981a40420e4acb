using System.Globalization;
using System.Runtime.InteropServices;
using RdfDedup.Core.Collective;
using RdfDedup.Grains.Storage;
using RdfDedup.Interfaces.Errors;

namespace RdfDedup.Grains.Methods;

/// <summary>The pair queue's pages, as records of the grain that runs it. They last only as long as the run.</summary>
/// <remarks>A record of how far the page numbers go is written ahead of the pages, so the next run can remove what a crash leaves.</remarks>
internal sealed class QueuePages(Records records)
{
    private const string ExtentName = "queue";
    private int _extent;
    private string? _extentETag;
    private int _stored;

    public PageStore Store => new(WriteAsync, TakeAsync);

    /// <summary>Removes the pages of this run, or of an earlier one. A failure costs only space, until the next time.</summary>
    public async Task ClearAsync()
    {
        bool isEmpty = _extentETag is not null && _stored == 0;
        if (await records.ReadAsync(ExtentName) is var (bytes, etag))
        {
            int extent = isEmpty ? 0 : BitConverter.ToInt32(StoreFormat.Open(bytes, records.Describe(ExtentName)));
            bool isClear = true;
            foreach (int[] pages in Enumerable.Range(0, extent).Chunk(64))
            {
                isClear &= Array.TrueForAll(await Task.WhenAll(pages.Select(page => records.TryDeleteAsync(NameOf(page), etag: null))), gone => gone);
            }

            _ = isClear && await records.TryDeleteAsync(ExtentName, etag);
        }

        (_extent, _extentETag, _stored) = (0, null, 0);
    }

    private static string NameOf(int page) => string.Create(CultureInfo.InvariantCulture, $"queue-{page}");

    private async Task WriteAsync(int page, ulong[] entries)
    {
        if (page >= _extent)
        {
            _extent = Math.Max(64, 2 * page);
            _extentETag = await WriteAsync(ExtentName, BitConverter.GetBytes(_extent), _extentETag);
        }

        _stored++;
        await WriteAsync(NameOf(page), MemoryMarshal.AsBytes(entries.AsSpan()).ToArray(), etag: null);
    }

    private async Task<string> WriteAsync(string name, byte[] body, string? etag) =>
        await records.TryWriteAsync(name, StoreFormat.Seal(body), etag) ?? throw Disturbed(name);

    private async Task<ulong[]> TakeAsync(int page)
    {
        (byte[] bytes, string etag) = await records.ReadAsync(NameOf(page)) ?? throw Disturbed(NameOf(page));
        _stored -= await records.TryDeleteAsync(NameOf(page), etag) ? 1 : 0;
        return MemoryMarshal.Cast<byte, ulong>(StoreFormat.Open(bytes, records.Describe(NameOf(page)))).ToArray();
    }

    private EngineException Disturbed(string name) => new(ErrorKind.Unavailable, $"{records.Describe(name)} was changed by another run. Retry.");
}
