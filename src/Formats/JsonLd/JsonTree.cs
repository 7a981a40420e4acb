using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace RdfDedup.Formats.JsonLd;

/// <summary>JSON as the trees that dotNetRDF works on.</summary>
internal static class JsonTree
{
    public static JToken Parse(string json)
    {
        // By default a string that looks like a date becomes one, and comes back spelled differently.
        using var reader = new JsonTextReader(new StringReader(json)) { DateParseHandling = DateParseHandling.None, MaxDepth = Limits.JsonNesting + 2 };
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

    public static bool HasTooManyTerms(JToken context) => context is JObject { Count: > Limits.JsonContextTerms };

    public static InputException TooManyTerms(string place) =>
        new(place, $"a context defines more than {Limits.JsonContextTerms} terms, which is the limit. Convert the file to N-Quads.");
}
