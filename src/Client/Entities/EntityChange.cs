using RdfDedup.Core.Entities;

namespace RdfDedup.Client;

/// <summary>What happened to an entity.</summary>
public enum EntityChangeKind
{
    /// <summary>New resources make a new entity.</summary>
    Created = 0,

    /// <summary>New resources join an entity.</summary>
    Joined = 1,

    /// <summary>Resources were removed, and their entity goes on without them.</summary>
    Left = 2,

    /// <summary>All resources of one entity go to another, and its id is retired.</summary>
    Merged = 3,

    /// <summary>Some resources of one entity go to a new one.</summary>
    Split = 4,

    /// <summary>An entity's last resources were removed, and it ends.</summary>
    Removed = 5,
}

/// <summary>
/// One step of a collection's feed. After <see cref="EntityChangeKind.Left"/> and <see cref="EntityChangeKind.Removed"/> the resources
/// are in no entity; after any other kind they are in <see cref="Entity"/>.
/// </summary>
public sealed class EntityChange
{
    internal EntityChange(long position, Change change) =>
        (Position, Kind, Entity, From, Resources) = (
            position,
            (EntityChangeKind)change.Kind,
            EntityIds.Of(change.Entity),
            change.From == 0 ? null : EntityIds.Of(change.From),
            [.. change.Resources]);

    /// <summary>Its place in the feed: 1, 2, 3 and so on, with no gaps.</summary>
    public long Position { get; }

    /// <summary>What happened.</summary>
    public EntityChangeKind Kind { get; }

    /// <summary>The id of the entity that the resources came to, or left.</summary>
    public string Entity { get; }

    /// <summary>In a merge or a split, the id of the entity that they came from; otherwise null.</summary>
    public string? From { get; }

    /// <summary>The ids of the resources that moved, in order.</summary>
    public IReadOnlyList<string> Resources { get; }
}
