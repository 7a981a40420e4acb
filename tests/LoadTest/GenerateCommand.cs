using System.CommandLine;
using RdfDedup.Support.Graphs;

namespace RdfDedup.LoadTest;

internal sealed class GenerateCommand : Command
{
    public GenerateCommand()
        : base("generate", "Writes graph.nt, and gold.tsv with its planted pairs of duplicates.")
    {
        var graph = new GraphOptions();
        var folder = new Argument<string>("folder") { Description = "Where the two files go." };
        graph.AddTo(this);
        Arguments.Add(folder);
        SetAction(parsed => Write(graph.Bind(parsed), parsed.GetRequiredValue(folder)));
    }

    public static void Write(GeneratedGraph graph, string folder)
    {
        Directory.CreateDirectory(folder);
        using var statements = new FileStream(
            Path.Combine(folder, "graph.nt"), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 20);
        GeneratedGraph.Write(graph.All(), statements);
        File.WriteAllLines(
            Path.Combine(folder, "gold.tsv"),
            graph.GoldPairs().Select(pair => $"{graph.IdOf(pair.Left)}\t{graph.IdOf(pair.Right)}").Prepend("left\tright"));
    }
}
