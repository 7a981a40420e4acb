namespace RdfDedup.Grains.Storage;

/// <summary>
/// The only state that the stores accept, kept byte for byte. That way nothing becomes durable without a format version and a
/// checksum. It is a class because Orleans' providers construct the state of an absent record.
/// </summary>
internal sealed class StoredBytes
{
    public byte[] Bytes { get; init; } = [];

    public static T Wrap<T>(byte[] bytes) => new StoredBytes { Bytes = bytes } is T state ? state : throw Unsupported<T>();

    public static byte[] Unwrap<T>(T? state) => state is StoredBytes stored ? stored.Bytes : throw Unsupported<T>();

    private static NotSupportedException Unsupported<T>() =>
        new($"{typeof(T).Name} cannot be stored. Keep durable state in a {nameof(SegmentLog)}.");
}
