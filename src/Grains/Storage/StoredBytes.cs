namespace RdfDedup.Grains.Storage;

/// <summary>A record that storage keeps byte for byte. It is a class because Orleans providers construct the state of an absent record.</summary>
[GenerateSerializer, Immutable, Alias("stored-bytes")]
internal sealed class StoredBytes
{
    [Id(0)]
    public byte[] Bytes { get; init; } = [];
}
