using System.Net;
using System.Net.Sockets;
using System.Text;

namespace RdfDedup.Formats.Tests;

/// <summary>An HTTP answer. One that is <paramref name="Missing"/> bytes promises more than it sends.</summary>
internal sealed record Answer(string Body, int Status = 200, string Headers = "", int Missing = 0);

/// <summary>A small HTTP server on loopback, which answers by the request's unescaped target. Null means "never answer".</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Func<string, Answer?> _answer;
    private int _requests;

    public LoopbackServer(Func<string, Answer?> answer)
    {
        _answer = answer;
        _listener.Start();
        _ = AcceptAsync(_stop.Token);
    }

    public string Url => $"http://{_listener.LocalEndpoint}/sparql";

    public int Requests => _requests;

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stop)
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(stop).ConfigureAwait(false), stop);
        }
    }

    private async Task ServeAsync(TcpClient client, CancellationToken stop)
    {
        using (client)
        {
            using var reader = new StreamReader(client.GetStream());
            string target = Uri.UnescapeDataString((await reader.ReadLineAsync(stop).ConfigureAwait(false))!.Split(' ')[1]);
            while (await reader.ReadLineAsync(stop).ConfigureAwait(false) is { Length: > 0 })
            {
            }

            Interlocked.Increment(ref _requests);
            if (_answer(target) is not { } answer)
            {
                await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(false);
                return;
            }

            int length = Encoding.UTF8.GetByteCount(answer.Body) + answer.Missing;
            string message =
                $"HTTP/1.1 {answer.Status} Status\r\nConnection: close\r\nContent-Length: {length}\r\n{answer.Headers}\r\n{answer.Body}";
            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(message), stop).ConfigureAwait(false);
        }
    }
}
