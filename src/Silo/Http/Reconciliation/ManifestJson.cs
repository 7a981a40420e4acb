using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using RdfDedup.Core.Search;
using RdfDedup.Silo.Http.Guarding;
using RdfDedup.Silo.Http.Routes;

namespace RdfDedup.Silo.Http.Reconciliation;

/// <summary>What a reconciliation service says of itself.</summary>
internal sealed record ManifestJson(
    string[] Versions,
    string Name,
    string IdentifierSpace,
    string SchemaSpace,
    string ServiceVersion,
    NamedJson[] DefaultTypes,
    int BatchSize,
    ManifestJson.PageJson View,
    ManifestJson.PageJson Preview,
    Dictionary<string, ManifestJson.SuggestJson> Suggest,
    ManifestJson.SchemeJson? Authentication)
{
    private const int TypesListed = 10, PreviewWidth = 420, PreviewHeight = 200;
    private static readonly string[] Suggested = ["entity", "type", "property"];

    public static ManifestJson Of(string collection, Usage[] usages, HttpRequest request, HttpOptions options)
    {
        // Believing the proxy's header is safe: it shapes no answer but the caller's own.
        string scheme = request.Headers["X-Forwarded-Proto"] == "https" ? "https" : request.Scheme;
        string service = $"{scheme}://{request.Host}{HttpApi.ReconcileRoot}/{collection}";

        // A client that was given its key in the service's URL will put it in no other.
        string? key = request.Query[Gate.KeyParameter].FirstOrDefault() is { } given
            ? $"{Gate.KeyParameter}={Uri.EscapeDataString(given)}"
            : null;
        string page = $"{service}/preview?{(key is null ? "" : key + "&")}id={{{{id}}}}";
        return new ManifestJson(
            ["0.2"],
            $"{collection} (rdfdedup)",
            $"urn:rdfdedup:collection:{collection}:",
            "http://www.w3.org/2000/01/rdf-schema#Resource",
            CollectionRoutes.Version,
            [
                .. usages.Where(usage => usage is { Type: not null, Property: null })
                    .Take(TypesListed)
                    .Select(usage => NamedJson.Of(usage.Type!))
            ],
            QueryBatch.MostQueries,
            new PageJson(page),
            new PageJson(page, PreviewWidth, PreviewHeight),
            Suggested.ToDictionary(kind => kind, kind => new SuggestJson(service, $"/suggest/{kind}{(key is null ? "" : "?" + key)}")),
            options.Keys.AreRequired ? new SchemeJson("apiKey", Gate.KeyParameter, "query") : null);
    }

    internal sealed record PageJson(string Url, int? Width = null, int? Height = null);

    internal sealed record SuggestJson(
        [property: JsonPropertyName("service_url")] string Url, [property: JsonPropertyName("service_path")] string Path);

    internal sealed record SchemeJson(string Type, string Name, string In);
}
