using System.Net;
using System.Net.Http.Headers;
using System.Text;
using RdfDedup.Formats.Text;

namespace RdfDedup.Formats.Streams;

/// <summary>Gets whole answers over HTTP, each within a time limit, trying again while the failure may pass.</summary>
internal sealed class RetryingClient(string name, TimeSpan timeout, CancellationToken cancellation) : IDisposable
{
    private const int Attempts = 5;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http = new(new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All })
    {
        Timeout = timeout,
        MaxResponseContentBufferSize = Limits.WholeBytes,
    };

    /// <exception cref="InputException">The request failed for good, or too often.</exception>
    public byte[] Get(Uri url, string accept, int attempts = Attempts)
    {
        for (int attempt = 1; ; attempt++)
        {
            (byte[]? body, string failure, TimeSpan? asked) = TryGetAsync(url, accept).GetAwaiter().GetResult();
            if (body is not null)
            {
                return body;
            }

            if (asked > LongestPause)
            {
                throw new InputException(
                    name, $"{failure}, and asks to be left alone for {asked.Value.TotalMinutes:F0} minutes. Try again then.");
            }

            if (attempt >= (asked is null ? attempts : 2 * Attempts))
            {
                throw new InputException(
                    name, $"{failure} ({attempt} attempts). Check the address, try later, or change --timeout or --page-size.");
            }

            TimeSpan pause = FirstPause * (1 << Math.Min(attempt - 1, 5));
            Task.Delay(asked > pause ? asked.Value : pause, cancellation).GetAwaiter().GetResult();
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<(byte[]? Body, string Failure, TimeSpan? RetryAfter)> TryGetAsync(Uri url, string accept)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url)
        {
            Headers = { { "Accept", accept }, { "User-Agent", "rdfdedup" } },
        };
        if (url.UserInfo.Length > 0)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo))));
        }

        try
        {
            using HttpResponseMessage response = await _http.SendAsync(request, cancellation).ConfigureAwait(false);
            byte[] body = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
            {
                // Virtuoso answers 200 with whatever it had when its time ran out, and says so only here.
                return response.Headers.Contains("X-SQL-State")
                    ? (null, "the server ran out of time and sent part of the answer", null)
                    : (body, "", null);
            }

            string said = Printable.Excerpt(body, 200).ReplaceLineEndings(" ").Trim();
            string failure =
                $"the server answered {(int)response.StatusCode} {response.ReasonPhrase}{(said is "" or ['<', ..] ? "" : $" ({said})")}";
            RetryConditionHeaderValue? retry = response.Headers.RetryAfter;
            return (int)response.StatusCode is 408 or 429 or 500 or 502 or 503 or 504
                ? (null, failure, retry?.Delta ?? retry?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow))
                : throw new InputException(name, $"{failure}. Check the address and the credentials.");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return (null, $"no answer within {timeout.TotalSeconds} seconds", null);
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new InputException(
                name, $"an answer is larger than the limit of {Limits.WholeBytes / Limits.Megabyte} MB. Lower --page-size.", error);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
        {
            return (null, error.Message.TrimEnd('.'), null);
        }
    }
}
