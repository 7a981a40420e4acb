using System.Text;
using RdfDedup.Core.Rdf;

namespace RdfDedup.Formats.Links;

/// <summary>Picks the links out of an RDF document: owl:sameAs and its kin, and the cells of an alignment.</summary>
internal sealed class RdfLinkCollector(LinkSet links) : IStatementSink
{
    private readonly Dictionary<string, Dictionary<string, string>> _cells = [];
    private bool _foundAny;
    private string? _otherPredicate;

    public void BeginDocument(string name)
    {
    }

    public void Add(in Statement statement)
    {
        string predicate = Encoding.UTF8.GetString(statement.Predicate);

        // Half of the alignments in circulation leave the '#' off the namespace.
        if (predicate.AsSpan().StartsWith(Namespaces.Alignment.AsSpan().TrimEnd('#')))
        {
            _foundAny = true;
            string property = predicate[(Namespaces.Alignment.Length - 1)..].TrimStart('#');
            if (property is "entity1" or "entity2" or "relation" or "measure")
            {
                string cell = statement.Subject.ToString();
                _cells.TryAdd(cell, []);
                _cells[cell][property] = statement.Object.ToString().Trim(' ', '\t', '\r', '\n');
            }
        }
        else if (!statement.Object.IsLiteral
            && links.TryAdd(predicate, new Link(statement.Subject.ToString(), statement.Object.ToString(), 1)))
        {
            _foundAny = true;
        }
        else
        {
            _otherPredicate ??= predicate;
        }
    }

    public void Finish(Document document)
    {
        if (!_foundAny && _otherPredicate is not null)
        {
            throw new InputException(
                document.Name,
                $"has statements, such as one with <{_otherPredicate}>, but no links. "
                    + "Links are owl:sameAs, owl:differentFrom, skos:exactMatch, skos:closeMatch or an alignment.");
        }

        foreach (Dictionary<string, string> cell in _cells.Values)
        {
            if (!cell.TryGetValue("entity1", out string? left) || !cell.TryGetValue("entity2", out string? right))
            {
                document.Skip(default, $"a Cell lacks entity1 or entity2 (it has {string.Join(", ", cell.Values)})");
                continue;
            }

            var link = new Link(left, right, LinkSet.ParseScore(cell.GetValueOrDefault("measure", "")) ?? 1);
            string relation = cell.GetValueOrDefault("relation", "=");
            if (relation == "=" || relation.Contains("Equiv", StringComparison.OrdinalIgnoreCase))
            {
                links.Same.Add(link);
            }
            else if (relation == "%")
            {
                links.Different.Add(link);
            }
            else if (!links.TryAdd(relation, link))
            {
                links.NoteOtherRelation($"{document.Name}: {left} {relation} {right}");
            }
        }
    }
}
