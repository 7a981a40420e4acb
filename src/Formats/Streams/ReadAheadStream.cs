using System.Buffers;
using System.Runtime.ExceptionServices;

namespace RdfDedup.Formats.Streams;

/// <summary>
/// Reads a stream on a thread of its own, a few blocks ahead. Decompression then overlaps with parsing, and a reader that waits on a
/// silent pipe can still be cancelled.
/// </summary>
internal sealed class ReadAheadStream : ForwardStream
{
    private const int BlockSize = 256 * 1024;
    private const int BlocksAhead = 8;

    private readonly Queue<(byte[] Bytes, int Length)> _blocks = new();
    private readonly Thread _thread;
    private readonly bool _mayBlock;
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenRegistration _wake;
    private ExceptionDispatchInfo? _failure;
    private bool _finished;
    private bool _abandoned;
    private byte[]? _current;
    private ReadOnlyMemory<byte> _ready;

    /// <param name="source">What to read; it stays open.</param>
    /// <param name="mayBlock">Whether a read may never return, so that disposing must not wait for it.</param>
    /// <param name="cancellation">Ends a wait for the next block.</param>
    public ReadAheadStream(Stream source, bool mayBlock, CancellationToken cancellation)
    {
        (_mayBlock, _cancellation) = (mayBlock, cancellation);
        _wake = cancellation.Register(() => Signal(() => { }));
        _thread = new Thread(() => Pump(source)) { IsBackground = true, Name = "read-ahead" };
        _thread.Start();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_ready.IsEmpty)
        {
            NextBlock();
        }

        return Take(ref _ready, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _wake.Dispose();
        Signal(() => _abandoned = true);
        if (!_mayBlock)
        {
            _thread.Join();
        }

        base.Dispose(disposing);
    }

    private void NextBlock()
    {
        lock (_blocks)
        {
            while (_blocks.Count == 0 && !_finished && !_cancellation.IsCancellationRequested)
            {
                Monitor.Wait(_blocks);
            }

            _cancellation.ThrowIfCancellationRequested();
            if (!_blocks.TryDequeue(out (byte[] Bytes, int Length) block))
            {
                _failure?.Throw();
                return;
            }

            if (_current is not null)
            {
                ArrayPool<byte>.Shared.Return(_current);
            }

            (_current, _ready) = (block.Bytes, block.Bytes.AsMemory(0, block.Length));
            Monitor.PulseAll(_blocks);
        }
    }

    private void Pump(Stream source)
    {
        try
        {
            for (bool more = true; more && WaitForRoom();)
            {
                byte[] bytes = ArrayPool<byte>.Shared.Rent(BlockSize);

                // Asynchronously where it may block, because an HTTP request body refuses synchronous reads.
                int length = _mayBlock
                    ? source.ReadAtLeastAsync(bytes, BlockSize / 8, false, _cancellation).AsTask().GetAwaiter().GetResult()
                    : source.ReadAtLeast(bytes, BlockSize / 2, throwOnEndOfStream: false);
                more = length >= (_mayBlock ? BlockSize / 8 : BlockSize / 2);
                if (length > 0)
                {
                    Signal(() => _blocks.Enqueue((bytes, length)));
                }
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        Signal(() => _finished = true);
    }

    private bool WaitForRoom()
    {
        lock (_blocks)
        {
            while (_blocks.Count >= BlocksAhead && !_abandoned)
            {
                Monitor.Wait(_blocks);
            }

            return !_abandoned;
        }
    }

    private void Signal(Action change)
    {
        lock (_blocks)
        {
            change();
            Monitor.PulseAll(_blocks);
        }
    }
}
