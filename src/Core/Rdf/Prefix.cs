using MemoryPack;

namespace RdfDedup.Core.Rdf;

/// <summary>A prefix as a file declares it. It is stored with a collection's settings.</summary>
[MemoryPackable]
internal sealed partial record Prefix(string Name, string Namespace)
{
    /// <summary>The IRI that a name stands for, or null if it does not have this prefix.</summary>
    public string? Expand(string name) =>
        name.StartsWith(Name + ":", StringComparison.Ordinal)
        && name[(Name.Length + 1)..] is var local
        && !local.StartsWith("//", StringComparison.Ordinal)
            ? Namespace + local
            : null;
}
