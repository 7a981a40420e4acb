using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace RdfDedup.Silo.Tests.Http;

/// <summary>
/// Calls a server as any program would, knowing nothing of its types. A path with no leading slash is within the collection.
/// </summary>
internal sealed record Api(string Url, string? Key)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = Eventually.Limit };

    public string Name { get; init; } = $"c{Guid.NewGuid():N}";

    public (string Name, string Value)[] Headers { get; init; } = [];

    public static HttpContent Text(string text, string mediaType) => new StringContent(text, Encoding.UTF8, mediaType);

    /// <summary>Turtle in which <c>:a</c> is the IRI <c>x:a</c>.</summary>
    public static HttpContent Turtle(string text) => Text("@prefix : <x:> .\n" + text, "text/turtle");

    public static HttpContent Json(string text) => Text(text, "application/json");

    public Api With(string header, string value) => this with { Headers = [.. Headers, (header, value)] };

    public async Task<Api> WithSampleAsync(string sample)
    {
        (await SendAsync("PUT", "", Json("""{"slices": 4}"""))).Succeeded();
        await PostAsync("resources?fileName=" + sample, new ByteArrayContent(await File.ReadAllBytesAsync(Paths.Sample(sample))));
        return this;
    }

    public async Task<JsonNode> GetAsync(string path) => (await SendAsync("GET", path)).Succeeded().Json;

    public async Task<JsonNode> PostAsync(string path, HttpContent? body) => (await SendAsync("POST", path, body)).Succeeded().Json;

    /// <summary>The items of all pages.</summary>
    public async Task<List<JsonNode>> ListAsync(string path, int limit)
    {
        var items = new List<JsonNode>();
        for (string? cursor = ""; cursor is not null;)
        {
            JsonNode page = await GetAsync($"{path}{(path.Contains('?', StringComparison.Ordinal) ? '&' : '?')}limit={limit}{cursor}");
            Assert.InRange(page.Items().Length, cursor.Length == 0 ? 0 : 1, limit);
            items.AddRange(page.Items());
            cursor = page["next"] is { } next ? $"&cursor={Uri.EscapeDataString((string)next!)}" : null;
        }

        return items;
    }

    public async Task<Answer> SendAsync(string method, string path, HttpContent? body = null)
    {
        string target = path.StartsWith('/') ? path : $"/api/collections/{Name}/{path}".TrimEnd('/');
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), Url + target) { Content = body };
        request.Headers.Authorization = Key is null ? null : new AuthenticationHeaderValue("Bearer", Key);
        Array.ForEach(Headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using HttpResponseMessage response = await Http.SendAsync(request, TestContext.Current.CancellationToken);
        return new Answer(
            (int)response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Headers.Concat(response.Content.Headers)
                .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase));
    }
}

internal sealed record Answer(int Status, string Text, Dictionary<string, string> Headers)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public Answer Succeeded()
    {
        Assert.True(Status is >= 200 and < 300, $"{Status}: {Text}");
        return this;
    }

    public Answer IsProblem(int status, string kind, string detail = "")
    {
        Assert.True(Status == status, $"Expected {status}, got {Status}: {Text}");
        Assert.Equal("application/problem+json", Headers["Content-Type"]);
        Assert.Equal(($"urn:rdfdedup:problem:{kind}", status), (Json.Text("type"), (int)Json["status"]!));
        Assert.Contains(detail, Json.Text("detail"), StringComparison.Ordinal);
        return this;
    }
}

internal static class JsonReading
{
    public static string Text(this JsonNode node, string member) => (string)node[member]!;

    public static JsonNode[] Items(this JsonNode node, string member = "items") => [.. node[member]!.AsArray().Select(item => item!)];

    public static string[] Ids(this IEnumerable<JsonNode> items) => [.. items.Select(item => item.Text("id"))];

    public static void Is(this JsonNode? node, string expected) =>
        Assert.Equal(JsonNode.Parse(expected)?.ToJsonString(), node?.ToJsonString());
}
