using RdfDedup.Client;
using RdfDedup.Silo.Hosting;
using RdfDedup.Silo.Storage;

namespace RdfDedup.Silo.Tests.Storage;

public sealed class StoredFormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_store_of_format_1_opens_whole_and_takes_writes()
    {
        string kept = Path.Combine(Paths.Repository, "tests", "Silo.Tests", "Storage", "Format1");
        File.Copy(Path.Combine(kept, "store.db"), DataFolder.StoreIn(_folder.Path));
        using var folder = DataFolder.TryOpen(_folder.Path, create: false)!;
        await using var silo = await EmbeddedSilo.StartAsync(folder.Storage, Cancellation);
        RdfCollection collection = silo.Client.GetCollection(Assert.Single(await silo.Client.ListCollectionsAsync(Cancellation)));

        await using (var exported = File.Create(_folder["export.nq"]))
        {
            await collection.ExportAsync(exported, Cancellation);
        }

        Assert.Equal(File.ReadLines(Path.Combine(kept, "expected.nq")).Order(), File.ReadLines(_folder["export.nq"]).Order());

        // By id, which fails if the hash that places resources has changed.
        Assert.Contains(await collection.QueryAsync("https://news.example/wire-101", null, Cancellation), IsReprint);
        Assert.Empty(await collection.RemoveAsync(["https://news.example/courier-58"], Cancellation));
        Assert.DoesNotContain(await collection.QueryAsync("https://news.example/wire-101", null, Cancellation), IsReprint);

        static bool IsReprint(NearPair pair) => pair is { Right.Id: "https://news.example/courier-58", Score: 1 };
    }

    [Fact]
    public async Task Adding_one_resource_to_the_reuters_corpus_writes_kilobytes()
    {
        string corpus = Paths.Shared("corpora/reuters.nt.gz");
        using var folder = DataFolder.TryOpen(_folder["store"], create: true)!;
        var counted = new FaultyStorage(folder.Storage);
        await using var silo = await EmbeddedSilo.StartAsync(counted, Cancellation);
        RdfCollection collection = silo.Client.GetCollection("reuters");
        await collection.AddAsync(RdfSource.FromFiles(corpus), null, Cancellation);
        long loaded = counted.BytesWritten;

        await collection.AddAsync(RdfSource.FromFiles(_folder.Write("one.nt", $"<x:new> <x:text> \"{new string('a', 800)}\" .")), null, Cancellation);

        Assert.InRange(loaded, 10 << 20, long.MaxValue);
        Assert.InRange(counted.BytesWritten - loaded, 800, 4096);
    }
}
