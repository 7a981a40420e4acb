using System.CommandLine;
using RdfDedup.Cli.Entities;
using RdfDedup.Cli.Running;
using RdfDedup.Cli.Stores;

namespace RdfDedup.Cli.Collections;

/// <summary><c>rdfdedup remove</c>. Removing what is not there succeeds, so that it can be repeated.</summary>
internal sealed class RemoveCommand : Command
{
    private const int MostNamed = 5;
    private readonly Argument<string[]> _ids = new("IRI")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "The resources; - reads them from standard input, one a line.",
    };
    private readonly Option<bool> _noWait = Waiting.Option();
    private readonly StoreOptions _store = new();

    public RemoveCommand()
        : base("remove", "Remove stored resources.")
    {
        RefuseOptions(_ids);
        Add(_ids);
        _store.AddTo(this);
        Add(_noWait);
        SetAction(RunAsync);
    }

    /// <summary>Keeps a misspelt option from being taken for an id.</summary>
    public static void RefuseOptions(Argument<string[]> ids) => ids.Validators.Add(result =>
    {
        if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } flag)
        {
            result.AddError($"Unknown option '{flag.Value}'.");
        }
    });

    /// <summary>An IRI may be given in the brackets that N-Triples puts around it.</summary>
    public static string BareId(string id) => id is ['<', .. string inner, '>'] ? inner : id;

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var ids = new HashSet<string>();
        foreach (string argument in parsed.GetRequiredValue(_ids))
        {
            ids.UnionWith(argument == "-" ? await Task.Run(ReadIds, cancellation).WaitAsync(cancellation) : [BareId(argument)]);
        }

        await using StoreSession store = await _store.OpenAsync(parsed, create: false, cancellation);
        IReadOnlyList<string> missing = await store.Collection.RemoveAsync(ids, cancellation);
        if (missing.Count > 0)
        {
            Terminal.Warn(
                $"{Terminal.Count(missing.Count, "resource")} not found: {string.Join(", ", missing.Take(MostNamed))}"
                + (missing.Count > MostNamed ? ", …" : ""));
        }

        Terminal.Say($"{Terminal.Count(ids.Count - missing.Count, "resource")} removed from '{store.Collection.Name}'");
        if (!parsed.GetValue(_noWait))
        {
            await Waiting.AfterWriteAsync(store.Collection, cancellation);
        }
    }

    private static string[] ReadIds()
    {
        using var reader = new StreamReader(Console.OpenStandardInput());
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(BareId)];
    }
}
