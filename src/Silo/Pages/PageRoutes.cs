using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace RdfDedup.Silo.Pages;

/// <summary>Serves the browser pages. They hold no data, so they need no key: they ask for one when the API does.</summary>
internal static class PageRoutes
{
    private const string Policy =
        WebFiles.BasePolicy + "; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-ancestors 'none'";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
    };

    public static void MapPages(this IEndpointRouteBuilder app)
    {
        app.MapGet("/", (HttpResponse response) => Serve(response, "index.html")).ExcludeFromDescription();
        app.MapGet("/pages/{**path}", (HttpResponse response, string? path) => Serve(response, path ?? "")).ExcludeFromDescription();
    }

    private static IResult Serve(HttpResponse response, string path)
    {
        if (!WebFiles.All.TryGetValue(path, out string? text))
        {
            return Results.NotFound();
        }

        // Always revalidated, so that the modules of two versions never meet after an upgrade.
        response.Headers.CacheControl = "no-cache";
        response.Headers.ContentSecurityPolicy = Policy;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var version = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes))}\"");
        return Results.Bytes(bytes, MediaTypes[Path.GetExtension(path)] + "; charset=utf-8", entityTag: version);
    }
}
