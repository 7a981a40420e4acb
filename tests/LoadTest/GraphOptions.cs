using System.CommandLine;
using System.Numerics;
using RdfDedup.Support.Graphs;

namespace RdfDedup.LoadTest;

/// <summary>The options that choose a generated graph.</summary>
internal sealed class GraphOptions
{
    private readonly Option<string> _kind =
        new Option<string>("--graph") { Description = "The kind of graph.", DefaultValueFactory = _ => "news" }
            .AcceptOnlyFromAmong("news", "bibliographic");

    private readonly Option<int> _records =
        Number("--records", "How many articles or papers.", 20_000, GeneratedGraph.BlockSize * 2, 1_000_000_000);
    private readonly Option<long> _seed = Number("--seed", "The same seed gives the same graph.", 1L, 0, long.MaxValue);

    public static Option<T> Number<T>(string name, string description, T usual, T least, T most)
        where T : struct, INumber<T>
    {
        var option = new Option<T>(name) { Description = description, DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && T.TryParse(token.Value, null, out T value) && !(value >= least && value <= most))
            {
                result.AddError($"{name} must be from {least} to {most}, not {token.Value}.");
            }
        });
        return option;
    }

    public void AddTo(Command command) => Array.ForEach<Option>([_kind, _records, _seed], command.Options.Add);

    public GeneratedGraph Bind(ParseResult parsed) => parsed.GetValue(_kind) == "news"
        ? new NewsGraph(parsed.GetValue(_seed), parsed.GetValue(_records))
        : new BibliographicGraph(parsed.GetValue(_seed), parsed.GetValue(_records));
}
