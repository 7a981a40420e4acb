using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using RdfDedup.Client;
using RdfDedup.Client.Near;
using RdfDedup.Formats;

namespace RdfDedup.Silo.Http.Routes;

/// <summary>Downloads: whole results as files, in the formats of the command line.</summary>
internal static class ExportRoutes
{
    private const string Quads = "application/n-quads";
    private const string FormatMeaning = "tsv (the default), csv, jsonl, groups, nt, ttl, alignment or sssom.";

    private static readonly Dictionary<LinkFormat, (string MediaType, string Extension)> LinkFiles = new()
    {
        [LinkFormat.Tsv] = ("text/tab-separated-values", "tsv"),
        [LinkFormat.Csv] = ("text/csv", "csv"),
        [LinkFormat.JsonLines] = ("application/jsonl", "jsonl"),
        [LinkFormat.Groups] = ("text/tab-separated-values", "groups.tsv"),
        [LinkFormat.NTriples] = ("application/n-triples", "nt"),
        [LinkFormat.Turtle] = ("text/turtle", "ttl"),
        [LinkFormat.Alignment] = ("application/rdf+xml", "rdf"),
        [LinkFormat.Sssom] = ("text/tab-separated-values", "sssom.tsv"),
    };

    public static void Map(RouteGroupBuilder export)
    {
        export.MapGet("/graph", GraphAsync).Produces<Stream>(contentType: Quads).Is("exportGraph", "Every statement, as N-Quads.");
        export.MapGet("/near", NearAsync).ProducesLinks().Is("exportNear", "Every pair of resources that are nearly the same.");
    }

    private static RouteHandlerBuilder ProducesLinks(this RouteHandlerBuilder route)
    {
        string[] types = [.. LinkFiles.Values.Select(file => file.MediaType).Distinct()];
        return route.Produces<Stream>(StatusCodes.Status200OK, types[0], types[1..]);
    }

    private static Task GraphAsync(RdfCollection collection, HttpResponse response, CancellationToken cancellation) =>
        collection.ExportAsync(Begin(response, Quads, $"{collection.Name}.nq"), cancellation);

    private static async Task NearAsync(
        RdfCollection collection,
        HttpResponse response,
        [AsParameters] Nearness nearness,
        [Description(FormatMeaning)] string? format,
        CancellationToken cancellation)
    {
        LinkFormat chosen = FormatOf(format);
        NearOutcome near = await collection.SearchNearAsync(nearness.ToOptions(top: null), chosen == LinkFormat.Groups, cancellation);
        await WriteAsync(response, chosen, $"{collection.Name}-near", output =>
        {
            if (chosen == LinkFormat.Groups)
            {
                LinkWriter.WriteGroups(output, near.Result.Groups().Select(group => group.Select(member => member.Id)));
                return;
            }

            IEnumerable<Link> links = near.Result.Pairs().Select(pair => new Link(pair.Left.Id, pair.Right.Id, pair.Score));
            LinkWriter.Write(output, chosen, UntilCancelled(links, cancellation), new LinkWriteOptions { Relation = LinkRelation.CloseMatch });
        });
    }

    private static LinkFormat FormatOf(string? name) => LinkFormats.FromName(name ?? "tsv") is { } format && LinkFiles.ContainsKey(format)
        ? format
        : throw Parameters.Invalid($"There is no format '{name}'. Use {FormatMeaning}");

    /// <summary>Writing to a caller who has gone does not fail, and the pairs of a large group have no practical end.</summary>
    private static IEnumerable<Link> UntilCancelled(IEnumerable<Link> links, CancellationToken cancellation) => links.Select(link =>
    {
        cancellation.ThrowIfCancellationRequested();
        return link;
    });

    /// <summary>The link writers block while the caller reads, so they get a thread of their own.</summary>
    private static Task WriteAsync(HttpResponse response, LinkFormat format, string name, Action<Stream> write)
    {
        response.HttpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        Stream output = Begin(response, LinkFiles[format].MediaType, $"{name}.{LinkFiles[format].Extension}");
        return Task.Factory.StartNew(() => write(output), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static Stream Begin(HttpResponse response, string mediaType, string fileName)
    {
        response.ContentType = mediaType + "; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=\"{fileName}\"";
        return response.Body;
    }
}
