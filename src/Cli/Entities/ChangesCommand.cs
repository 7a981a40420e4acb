using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using RdfDedup.Cli.Reading;
using RdfDedup.Cli.Running;
using RdfDedup.Cli.Stores;
using RdfDedup.Client;

namespace RdfDedup.Cli.Entities;

/// <summary><c>rdfdedup changes</c>: the feed, from a position to its end.</summary>
internal sealed class ChangesCommand : Command
{
    private readonly Option<long> _after = new("--after")
    {
        HelpName = "N",
        Description = "The position of the last change that was dealt with. [default: 0]",
    };
    private readonly StoreOptions _store = new();
    private readonly RecordOptions _output = new();

    public ChangesCommand()
        : base("changes", "List how a resolved collection's entities changed: created, joined, left, merged, split, removed.")
    {
        ReadingOptions.Require(_after, text => long.TryParse(text, out long after) && after >= 0, "a whole number, 0 or more");
        _store.AddTo(this);
        Add(_after);
        _output.AddTo(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using RecordOutput output = _output.Open(parsed, _store.AsInputs(parsed), "position", "kind", "entity", "from", "resource");
        await using StoreSession store = await _store.OpenAsync(parsed, create: false, cancellation);
        long end = (await Waiting.UntilCurrentAsync(store.Collection, cancellation)).LastChange,
            first = parsed.GetValue(_after),
            last = first;
        do
        {
            foreach (EntityChange change in await store.Collection.GetChangesAsync(last, cancellationToken: cancellation))
            {
                (last, string kind) = (change.Position, change.Kind.ToString().ToLowerInvariant());
                output.Write(
                    () => new JsonObject
                    {
                        ["position"] = change.Position,
                        ["kind"] = kind,
                        ["entity"] = change.Entity,
                        ["from"] = change.From,
                        ["resources"] = RecordOutput.ArrayOf(change.Resources),
                    },
                    change.Resources.Select(id =>
                        new[] { change.Position.ToString(CultureInfo.InvariantCulture), kind, change.Entity, change.From, id }));
            }
        }
        while (last < end);

        output.Commit();
        Terminal.Say($"{Terminal.Count(last - first, "change")}; go on with --after {last}");
    }
}
