using Xunit;

namespace RdfDedup.Support;

/// <summary>
/// A downstream store: it knows the entities from the feed alone, and fails on a change that does not fit what came before.
/// </summary>
internal sealed class FeedFollower
{
    private readonly Dictionary<string, SortedSet<string>> _members = [];
    private readonly HashSet<string> _placed = [];

    public long Position { get; private set; }

    /// <summary>Each entity as its id, a colon and its members.</summary>
    public IEnumerable<string> Entities =>
        _members.Where(entity => entity.Value.Count > 0).Select(entity => Line(entity.Key, entity.Value)).Order(StringComparer.Ordinal);

    public static string Line(string entity, IEnumerable<string> members) => $"{entity}: {string.Join(' ', members)}";

    /// <param name="position">The change's place in the feed.</param>
    /// <param name="kind">The name of its kind.</param>
    /// <param name="entity">Its entity.</param>
    /// <param name="from">The entity that the resources came from, if any.</param>
    /// <param name="resources">The resources.</param>
    public void Apply(long position, string kind, string entity, string? from, IReadOnlyList<string> resources)
    {
        Assert.Equal(++Position, position);
        Assert.NotEmpty(resources);
        if (kind is "Created" or "Split")
        {
            Assert.True(_members.TryAdd(entity, new SortedSet<string>(StringComparer.Ordinal)), $"{entity} is used twice.");
        }
        else
        {
            Assert.NotEmpty(_members[entity]);
        }

        bool leaves = kind is "Left" or "Removed";
        Assert.Equal(kind is "Merged" or "Split", from is not null);
        if ((leaves ? entity : from) is { } source)
        {
            Assert.All(
                resources,
                resource => Assert.True(_members[source].Remove(resource) && _placed.Remove(resource), $"{resource} is not in {source}."));
            Assert.Equal(kind is "Merged" or "Removed", _members[source].Count == 0);
        }

        Assert.All(
            leaves ? [] : resources,
            resource => Assert.True(_placed.Add(resource) && _members[entity].Add(resource), $"{resource} is in two entities."));
    }
}
