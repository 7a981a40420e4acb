using System.CommandLine;
using System.Globalization;
using RdfDedup.Cli.Running;
using RdfDedup.Client;

namespace RdfDedup.Cli.Near;

/// <summary>The options that choose resources and decide their terms.</summary>
internal sealed class RepresentationOptions
{
    public Option<string[]> Types { get; } = TypeOption();

    public Option<string[]> Ignore { get; } = new("--ignore")
    {
        Description = "Take no terms from this predicate. Repeatable.",
        HelpName = "predicate",
    };

    public Option<string> Terms { get; } =
        new Option<string>("--terms") { Description = "What a literal gives: each word (the default), or its whole value." }
            .AcceptOnlyFromAmong("words", "values");

    public Option<int?> Depth { get; } = new("--depth")
    {
        Description = "How many links away terms are taken from. [default: 1]",
        HelpName = "N|all",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int depth) && text != "all")
            {
                result.AddError($"--depth must be a whole number from 0, or 'all', not '{text}'.");
            }

            return text == "all" ? CollectionOptions.AllDepths : depth;
        },
    };

    public static Option<string[]> TypeOption() => new("--type")
    {
        Description = "Compare only resources of this type: an IRI, a prefixed name or a local name. Repeatable.",
        HelpName = "type",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([Types, Ignore, Terms, Depth], command.Add);

    /// <summary>The options that were given, and for the rest those of <paramref name="defaults"/>.</summary>
    public CollectionOptions Bind(ParseResult parsed, CollectionOptions defaults)
    {
        var vocabulary = new Vocabulary(defaults.Prefixes);
        return defaults with
        {
            Terms = parsed.GetValue(Terms) switch { null => defaults.Terms, "values" => TermKind.Values, _ => TermKind.Words },
            Depth = parsed.GetValue(Depth) ?? defaults.Depth,
            Ignore = vocabulary.Prefer(defaults.Ignore, parsed.GetValue(Ignore)),
            Types = vocabulary.Prefer(defaults.Types, parsed.GetValue(Types)),
        };
    }
}
