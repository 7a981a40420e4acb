using System.IO.Hashing;
using System.Runtime.InteropServices;
using RdfDedup.Core.Descriptions;
using RdfDedup.Core.Portraits;

namespace RdfDedup.Core.Entities;

/// <summary>The current portraits of one slice's resources, and which descriptions each was painted from.</summary>
internal sealed class Gallery
{
    private readonly Dictionary<ulong, (Portrait Portrait, ulong[] Neighbours)> _hung = [];
    private readonly KeyMultiMap _readers = new();

    /// <summary>A hash that changes with anything in a portrait that can change a score. It is odd.</summary>
    public static ulong StampOf(Portrait portrait)
    {
        var hash = new XxHash3(portrait.Class);
        hash.Append(MemoryMarshal.AsBytes(portrait.Entries.AsSpan()));
        hash.Append(MemoryMarshal.AsBytes(portrait.Texts.AsSpan()));
        foreach (Field field in portrait.Fields)
        {
            // Member by member, since the struct has padding.
            hash.Append(MemoryMarshal.AsBytes<uint>([field.Trail, field.TextLength, field.Depth, (uint)field.Kind]));
        }

        return hash.GetCurrentHashAsUInt64() | 1;
    }

    /// <summary>The portraits that exist among <paramref name="keys"/>.</summary>
    public Portrait[] Find(IEnumerable<ulong> keys) => [.. keys.Where(_hung.ContainsKey).Select(key => _hung[key].Portrait)];

    /// <summary>The resources whose portraits draw on any of <paramref name="keys"/>, or would if those were described.</summary>
    public ulong[] ReadersOf(IEnumerable<ulong> keys) => [.. keys.SelectMany(key => _readers[key]).Distinct()];

    public void Add(Portrait portrait, Dossier dossier)
    {
        ulong[] neighbours = [.. dossier.Visited.Where(key => key != portrait.Key)];
        _hung.Add(portrait.Key, (portrait, neighbours));
        Array.ForEach(neighbours, key => _readers.Add(key, portrait.Key));
    }

    public void Remove(ulong key)
    {
        if (_hung.Remove(key, out var hung))
        {
            Array.ForEach(hung.Neighbours, neighbour => _readers.Remove(neighbour, key));
        }
    }
}
