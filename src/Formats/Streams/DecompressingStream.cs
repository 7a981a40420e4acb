namespace RdfDedup.Formats.Streams;

/// <summary>The output of a decompressor, whose failures on damaged data become one clear message.</summary>
internal sealed class DecompressingStream(Func<Stream> open, string name, string kind) : ForwardStream
{
    private Stream? _decompressor;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return (_decompressor ??= open()).Read(buffer);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(name, kind, error);
        }
    }

    /// <summary>Decompressors throw all sorts of things at damaged data, index errors included.</summary>
    public static bool IsDamage(Exception error) => error is not (InputException or OperationCanceledException or OutOfMemoryException);

    public static InputException Damaged(string name, string kind, Exception error) => error is NotSupportedException
        ? new(name, $"this {kind} data cannot be read: {error.Message.TrimEnd('.')}. Decompress it first, or through a pipe.", error)
        : new(name, $"the {kind} data is damaged or cut short ({error.Message.TrimEnd('.')}). Get the file again.", error);

    protected override void Dispose(bool disposing)
    {
        _decompressor?.Dispose();
        base.Dispose(disposing);
    }
}
