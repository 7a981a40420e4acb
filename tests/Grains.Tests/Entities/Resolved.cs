using RdfDedup.Client;
using static RdfDedup.Grains.Tests.Rdf;

namespace RdfDedup.Grains.Tests.Entities;

/// <summary>Short ways to change a resolved collection and to look at it.</summary>
internal static class Resolved
{
    public const string Main = "https://main-library.example/", Branch = "https://branch-library.example/";

    /// <summary>The two catalogues of samples/library.ttl, resolved.</summary>
    public static async Task<RdfCollection> LibraryAsync(this TestSilos silos, int count = 1, ResolutionOptions? options = null)
    {
        RdfCollection collection = await silos.NewCollectionAsync(count);
        await collection.AddAsync(RdfSource.FromFiles(Paths.Sample("library.ttl")), null, Cancellation);
        await collection.ResolveAsync(options, Cancellation);
        return collection;
    }

    public static string Book(string id, string title, string author, int year) =>
        $"<{id}> a <http://schema.org/Book> ; <http://schema.org/name> \"{title}\" ; "
        + $"<http://schema.org/author> <{author}> ; <http://schema.org/datePublished> \"{year}\" .\n";

    /// <summary>The entities of two or more, without their ids.</summary>
    public static async Task<string[]> GroupsAsync(this RdfCollection collection)
    {
        await collection.WaitForEntitiesAsync(null, Cancellation);
        return Lines(await collection.GetEntitiesAsync(2, null, Cancellation).Select(entity => entity.Members).ToListAsync(Cancellation));
    }

    public static string[] Lines(IEnumerable<IReadOnlyList<Resource>> groups) =>
        [.. groups.Select(group => string.Join(' ', group.Select(member => member.Id))).Order(StringComparer.Ordinal)];

    public static async Task<string> EntityOfAsync(this RdfCollection collection, string resource) =>
        (await collection.GetEntityOfAsync(resource, Cancellation)).Id;

    /// <summary>The changes that some work leads to.</summary>
    public static async Task<IReadOnlyList<EntityChange>> ChangesOfAsync(this RdfCollection collection, Func<Task> work)
    {
        long before = (await collection.WaitForEntitiesAsync(null, Cancellation)).LastChange;
        await work();
        Assert.Equal(0, (await collection.WaitForEntitiesAsync(null, Cancellation)).Backlog);
        return await collection.GetChangesAsync(before, 1000, Cancellation);
    }

    /// <summary>Checks that the feed, replayed from its start, gives the entities.</summary>
    public static async Task CheckFeedAsync(this RdfCollection collection)
    {
        await collection.WaitForEntitiesAsync(null, Cancellation);
        var follower = new FeedFollower();
        while (await collection.GetChangesAsync(follower.Position, 500, Cancellation) is [_, ..] page)
        {
            page.ToList().ForEach(change => follower.Apply(
                change.Position, $"{change.Kind}", change.Entity, change.From, change.Resources));
        }

        List<Entity> entities = await collection.GetEntitiesAsync(1, null, Cancellation).ToListAsync(Cancellation);
        Assert.Equal(
            follower.Entities,
            entities.Select(entity => FeedFollower.Line(entity.Id, entity.Members.Select(member => member.Id)))
                .Order(StringComparer.Ordinal));
    }

    public static async Task<RdfDedupError> ErrorOfAsync(Func<Task> call) => (await Assert.ThrowsAsync<RdfDedupException>(call)).Error;
}
