using System.Text;
using RdfDedup.Client;
using RdfDedup.Core.Indexing;
using RdfDedup.Core.Rdf;
using RdfDedup.Formats.Text;

namespace RdfDedup.Cli.Running;

/// <summary>Holds the types and predicates that the user named against those that the data has.</summary>
internal static class Vocabulary
{
    private const int MostListed = 30;

    /// <summary>Spells out the names whose prefixes an input declares. A well-known prefix keeps its usual meanings as well.</summary>
    public static string[] SpellOut(IEnumerable<string> names, IReadOnlyList<LoadedInput> inputs) =>
    [
        .. names.SelectMany(name => inputs
            .Select(input => NamePattern.Expand(name, input.Report.Prefixes))
            .Where(iri => !new NamePattern([name]).Matches(Encoding.UTF8.GetBytes(iri)))
            .Append(name)).Distinct(),
    ];

    public static void CheckIgnored(IEnumerable<string> predicates, IReadOnlyList<LoadedInput> inputs)
    {
        foreach (string predicate in predicates)
        {
            var pattern = new NamePattern(SpellOut([predicate], inputs));
            if (!inputs.Any(input => input.Collected.Names.Names.Exists(name => pattern.Matches(name))))
            {
                Terminal.Warn($"--ignore {predicate} matches no predicate in the input.");
            }
        }
    }

    public static async Task CheckTypesAsync(IReadOnlyList<string> types, IReadOnlyList<LoadedInput> inputs, RdfCollection collection, CancellationToken cancellation)
    {
        TypeCount[] existing = types.Count == 0 ? [] : await collection.CountTypesAsync(cancellation);
        CheckTypes(types, inputs, () => existing);

        IReadOnlyList<string> compared = (await collection.GetOptionsAsync(cancellation)).Types;
        NamePattern asked = new(SpellOut(types, inputs)), indexed = new(compared);
        if (types.Count > 0 && compared.Count > 0
            && !existing.Select(count => Encoding.UTF8.GetBytes(count.Type)).Any(type => asked.Matches(type) && indexed.Matches(type)))
        {
            Terminal.Warn($"'{collection.Name}' was created to compare only resources of type {string.Join(' ', compared)}.");
        }
    }

    /// <summary>The names, with the IRIs that a collection has stored for them since a file spelled them out.</summary>
    public static string[] AsStored(string[] names, IReadOnlyList<string> stored) =>
    [
        .. names.Union(stored.Where(iri => names.Any(name => stored.Contains(name) && name.Split(':') is [_, var local]
            && iri.Contains('/', StringComparison.Ordinal) && iri.EndsWith(local, StringComparison.Ordinal)))),
    ];

    /// <summary>Refuses a <c>--type</c> that no resource has, listing those that exist.</summary>
    public static void CheckTypes(IReadOnlyList<string> types, IReadOnlyList<LoadedInput> inputs, Func<TypeCount[]> count)
    {
        TypeCount[] existing = types.Count == 0 ? [] : count();
        foreach (string type in types)
        {
            var pattern = new NamePattern(AsStored(SpellOut([type], inputs), types));
            if (!existing.Any(other => pattern.Matches(Encoding.UTF8.GetBytes(other.Type))))
            {
                throw new CommandException($"--type {type} matches no resource. {List(existing)}");
            }
        }
    }

    private static string List(TypeCount[] types) => types.Length == 0
        ? "No resource has an rdf:type, so leave --type out."
        : "The types that exist are:"
            + string.Concat(types.OrderByDescending(type => type.Resources).ThenBy(type => type.Type, IdOrder.Instance).Take(MostListed)
                .Select(type => $"\n  {Printable.Escape(type.Type)} ({Terminal.Count(type.Resources, "resource")})"))
            + (types.Length > MostListed ? $"\n  and {Terminal.Count(types.Length - MostListed, "rarer type")}" : "");
}
