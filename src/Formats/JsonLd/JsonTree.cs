using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace RdfDedup.Formats.JsonLd;

/// <summary>JSON as the trees that dotNetRDF works on.</summary>
internal static class JsonTree
{
    public static JToken Parse(string json)
    {
        // By default a string that looks like a date becomes one, and comes back spelled differently.
        using var reader = new JsonTextReader(new StringReader(json))
        {
            DateParseHandling = DateParseHandling.None,
            MaxDepth = Limits.JsonNesting + 2,
        };
        return JToken.Load(reader, new JsonLoadSettings
        {
            LineInfoHandling = LineInfoHandling.Ignore,
            DuplicatePropertyNameHandling = DuplicatePropertyNameHandling.Error,
        });
    }

    /// <summary>Every context at any depth, each URL or object of a list by itself.</summary>
    public static List<JToken> Contexts(JToken tree) => tree is not JContainer container ? [] :
        [.. container.Descendants().OfType<JProperty>().Where(entry => entry.Name == "@context").SelectMany(entry => Items(entry.Value))];

    public static IEnumerable<JToken> Items(JToken? value) => (value as IEnumerable<JToken>) switch
    {
        null => [],
        JArray list => list,
        _ => Enumerable.Repeat(value!, 1),
    };

    /// <summary>Steers a context clear of dotNetRDF's faults.</summary>
    public static void MakeSafe(JToken context, string place)
    {
        if (context is not JObject terms)
        {
            return;
        }

        CheckChains(terms, place);

        // A term that is defined as a later one would be taken for a word of the vocabulary, so the later one is put first.
        var inOrder = new List<JProperty>();
        var seen = new HashSet<string>();
        foreach (JProperty term in terms.Properties())
        {
            Visit(term);
        }

        terms.RemoveAll();
        inOrder.ForEach(terms.Add);

        void Visit(JProperty? term)
        {
            if (term is not null && seen.Add(term.Name))
            {
                foreach (string use in Uses(term.Value))
                {
                    Visit(terms.Property(use));
                }

                inOrder.Add(term);
            }
        }
    }

    private static IEnumerable<string> Uses(JToken definition) =>
        (definition is JObject map ? map.PropertyValues() : Items(definition)).OfType<JValue>().Select(use => use.Value).OfType<string>();

    /// <summary>dotNetRDF recurses along terms that are defined by each other, so a long chain would overflow the stack.</summary>
    private static void CheckChains(JObject terms, string place)
    {
        var heights = new Dictionary<string, int>();
        foreach (JProperty term in terms.Properties())
        {
            Height(term.Name, 0);
        }

        int Height(string term, int depth)
        {
            if (!heights.TryGetValue(term, out int height) && depth <= Limits.JsonTermChain && terms[term] is { } definition)
            {
                // A cycle counts as no chain here; dotNetRDF reports it.
                heights[term] = 0;
                heights[term] = height = 1 + Uses(definition).Append(term)
                    .Max(use => Math.Max(Height(use, depth + 1), Height(use.Split(':')[0], depth + 1)));
            }

            return depth + height <= Limits.JsonTermChain ? height : throw new InputException(
                place, $"a context defines terms by each other more than {Limits.JsonTermChain} deep, which is the limit. "
                    + "Write their IRIs out.");
        }
    }
}
