using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace RdfDedup.Formats.Tests;

/// <summary>The W3C's RDF 1.1 test suites, through the product's readers.</summary>
public sealed partial class W3cSuiteTests
{
    private const string Manifest = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

    [Theory]
    [InlineData("rdf-n-triples", "nt", 70)]
    [InlineData("rdf-n-quads", "nq", 87)]
    [InlineData("rdf-turtle", "ttl", 313)]
    [InlineData("rdf-trig", "trig", 356)]
    [InlineData("rdf-xml", "rdfxml", 166)]
    public void Valid_documents_are_read_right_and_invalid_ones_refused(string suite, string format, int expectedTests)
    {
        string root = $"https://w3c.github.io/rdf-tests/rdf/rdf11/{suite}/";
        Dictionary<string, byte[]> files = Unpack(suite, root);
        ILookup<(string, string), string> manifest = Read(root + "manifest.ttl", null).Select(line => line.Split(' '))
            .ToLookup(terms => (terms[0], terms[1].Trim('<', '>')), terms => terms[2]);
        string[] tests = [.. manifest.Where(entry => entry.Key.Item2 == Namespaces.Rdf + "first").SelectMany(entry => entry)];

        Assert.All(tests.Select(Fault).OfType<string>(), Assert.Fail);
        Assert.Equal(expectedTests, tests.Length);

        string[] Read(string iri, InputFormat? named) => Reading.Of(iri, files[iri], new ReadOptions { Format = named, Base = iri }).Lines;

        string? Fault(string test)
        {
            string action = manifest[(test, Manifest + "action")].Single().Trim('<', '>');
            string? result = manifest[(test, Manifest + "result")].SingleOrDefault()?.Trim('<', '>');
            bool mustRefuse = manifest[(test, Namespaces.Rdf + "type")].Single().Contains("Negative", StringComparison.Ordinal);
            try
            {
                string[] lines = Read(action, InputFormats.FromName(format));
                return mustRefuse ? $"{action} was accepted"
                    : result is not null && Canonical(lines) != Canonical(Read(result, InputFormat.NQuads))
                        ? $"{action} gave {string.Join(' ', lines)}"
                    : !lines.SequenceEqual(Read(action, null)) ? $"{action} reads differently when its format is detected"
                    : null;
            }
            catch (InputException error)
            {
                return mustRefuse ? null : error.Message;
            }
        }
    }

    private static Dictionary<string, byte[]> Unpack(string suite, string root)
    {
        using var tar =
            new TarReader(new GZipStream(File.OpenRead(Paths.Shared("inputs/w3c-rdf-tests.tar.gz")), CompressionMode.Decompress));
        var files = new Dictionary<string, byte[]>();
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.Name.Split($"/{suite}/") is [_, string name])
            {
                entry.DataStream?.ReadExactly(files[root + name] = new byte[entry.Length]);
                files.TryAdd(root + name, []);
            }
        }

        return files;
    }

    /// <summary>The statements with each blank node named for its surroundings, so that isomorphic graphs come out equal.</summary>
    private static string Canonical(string[] statements)
    {
        string[] lines = [.. statements.Distinct()];
        Dictionary<string, string> names = lines.SelectMany(line => Blank().Matches(line)).Select(m => m.Value).Distinct()
            .ToDictionary(label => label, _ => "");
        for (int round = 0; round < 6; round++)
        {
            names = names.Keys.ToDictionary(label => label, label => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(
                Joined(lines.Where(line => line.Contains(label + " ", StringComparison.Ordinal)), label)))));
        }

        return Joined(lines, "");

        string Joined(IEnumerable<string> some, string self) =>
            string.Join('\n',
                some.Select(line => Blank().Replace(line, m => m.Value == self ? "self" : names[m.Value])).Order(StringComparer.Ordinal));
    }

    [GeneratedRegex(@"(?<=^| )_:\S+(?= )")]
    private static partial Regex Blank();
}
