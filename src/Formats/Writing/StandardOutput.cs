using Microsoft.Win32.SafeHandles;

namespace RdfDedup.Formats.Writing;

/// <summary>Whoever read standard output has gone, as <c>head</c> does. That ends the command, and is no failure.</summary>
internal sealed class OutputClosedException() : IOException("Standard output was closed.");

/// <summary>Standard output that notices a closed pipe, which the console's stream ignores while the work goes on for nobody.</summary>
/// <param name="replacement">A stream to write to instead, which stays open.</param>
internal sealed class StandardOutput(Stream? replacement) : Stream
{
    private const int BrokenPipe = 32;

    private readonly Stream _output = replacement ?? Console.OpenStandardOutput();
    private FileStream? _descriptor;
    private long _sinceProbe;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _sinceProbe += buffer.Length;
        bool probe = _sinceProbe > Limits.Megabyte && replacement is null && !OperatingSystem.IsWindows();
        _output.Write(probe && TryWriteDirectly(buffer[0]) ? buffer[1..] : buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _output.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _descriptor?.Dispose();
        base.Dispose(disposing);
    }

    // One byte is written or it is not, so any other failure can be left to the console's stream, which knows how to wait.
    private bool TryWriteDirectly(byte value)
    {
        _sinceProbe = 0;
        try
        {
            _descriptor ??= new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!_descriptor.CanSeek)
            {
                _descriptor.WriteByte(value);
            }

            return !_descriptor.CanSeek;
        }
        catch (IOException error)
        {
            return error.HResult == BrokenPipe ? throw new OutputClosedException() : false;
        }
    }
}
