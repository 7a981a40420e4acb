using RdfDedup.LoadTest;
using RdfDedup.Support.Graphs;

namespace RdfDedup.Silo.Tests.Load;

public sealed class GeneratorTests
{
    [Fact]
    public void The_seed_decides_the_graph()
    {
        static byte[] Bytes(long seed) => GeneratedGraph.AsNTriples(new NewsGraph(seed, 200).All()).ToArray();

        Assert.Equal(Bytes(1), Bytes(1));
        Assert.NotEqual(Bytes(1), Bytes(2));
    }

    [Theory]
    [InlineData(true, 0.5, 1.0)]
    [InlineData(false, 0.4, 0.9)]
    public async Task The_gold_pairs_are_the_ones_that_look_alike(bool news, double minSimilarity, double leastShare)
    {
        using var folder = new TempFolder();
        GeneratedGraph graph = news ? new NewsGraph(seed: 3, size: 500) : new BibliographicGraph(seed: 3, size: 500);
        GenerateCommand.Write(graph, folder.Path);

        Tool near = await Tool.SucceedAsync(
            "near", folder["graph.nt"], "--type", graph.Type, "--exhaustive", "--min-sim", FormattableString.Invariant($"{minSimilarity}"));

        HashSet<string> gold = Pairs(File.ReadLines(folder["gold.tsv"])), found = Pairs(near.Lines);
        Assert.Subset(gold, found);
        Assert.InRange(gold.Count, 80, 200);
        Assert.InRange((double)found.Count / gold.Count, leastShare, 1);
    }

    private static HashSet<string> Pairs(IEnumerable<string> lines) =>
        [.. lines.Skip(1).Select(line => string.Join(' ', line.Split('\t').Take(2).Order(StringComparer.Ordinal)))];
}
