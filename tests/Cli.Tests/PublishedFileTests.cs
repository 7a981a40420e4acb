using System.Globalization;

namespace RdfDedup.Cli.Tests;

/// <summary>From files exactly as they were published, through a link format, to a score against the published gold standard.</summary>
public sealed class PublishedFileTests
{
    [Theory]
    [InlineData(0.98, "DBLP2.csv", "ACM.csv", "DBLP-ACM_perfectMapping.csv", "links.nt")]
    [InlineData(
        0.97, "restaurant1.rdf", "restaurant2.rdf", "restaurant1_restaurant2_goldstandard.rdf", "links.rdf", "--type", "Restaurant")]
    public async Task Untouched_files_are_linked(double floor, string left, string right, string gold, string output, params string[] flags)
    {
        using var folder = new TempFolder();
        await Tool.SucceedAsync(["link", Paths.Shared($"inputs/{left}"), Paths.Shared($"inputs/{right}"), "-o", folder[output], .. flags]);
        Tool score = await Tool.SucceedAsync("eval", folder[output], Paths.Shared($"inputs/{gold}"));

        string f1 = score.Lines.Single(line => line.StartsWith("F1", StringComparison.Ordinal)).Split('\t')[1];
        Assert.InRange(double.Parse(f1, CultureInfo.InvariantCulture), floor, 1);
    }
}
