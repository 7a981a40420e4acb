using MemoryPack;

namespace RdfDedup.Core.Entities;

/// <summary>The numbers are part of the stored format, and the SDK's enum has the same.</summary>
internal enum ChangeKind : byte
{
    Created = 0,
    Joined = 1,
    Left = 2,
    Merged = 3,
    Split = 4,
    Removed = 5,
}

/// <summary>One step of the feed. Replaying every step gives the entities.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Entity">The entity that the resources came to or left. Numbers start at 1 and are never used twice.</param>
/// <param name="From">In a merge or a split, the entity that they came from; otherwise 0.</param>
/// <param name="Resources">Their ids, in order.</param>
[MemoryPackable]
internal sealed partial record Change(ChangeKind Kind, int Entity, int From, string[] Resources);

/// <summary>An entity's number, and its members' ids in order.</summary>
[MemoryPackable]
internal sealed partial record Membership(int Entity, string[] Members);
