using System.Text;
using RdfDedup.Client;

namespace RdfDedup.Grains.Tests;

/// <summary>Short ways to put RDF in and get it out.</summary>
internal static class Rdf
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Turtle or N-Triples, in which <c>:a</c> is the IRI <c>x:a</c>.</summary>
    public static RdfSource Source(string turtle) =>
        RdfSource.FromStream(new MemoryStream(Encoding.UTF8.GetBytes("@prefix : <x:> .\n" + turtle)));

    public static Task<AddResult> AddAsync(this RdfCollection collection, string turtle, bool append = false) =>
        collection.AddAsync(Source(turtle), new AddOptions { Append = append }, Cancellation);

    public static async Task<string> ExportAsync(this RdfCollection collection)
    {
        using var output = new MemoryStream();
        await collection.ExportAsync(output, Cancellation);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    public static async Task<List<(string Left, string Right, double Score)>> PairsAsync(
        this RdfCollection collection, NearOptions options) =>
        Plain(await collection.FindNearPairsAsync(options, Cancellation).ToListAsync(Cancellation));

    public static List<(string Left, string Right, double Score)> Plain(IEnumerable<NearPair> pairs) =>
        [.. pairs.Select(pair => (pair.Left.Id, pair.Right.Id, pair.Score))];
}
