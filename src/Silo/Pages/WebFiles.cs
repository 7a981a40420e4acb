using System.Collections.Frozen;
using System.Reflection;

namespace RdfDedup.Silo.Pages;

/// <summary>The front end, which the assembly carries as it was written.</summary>
internal static class WebFiles
{
    /// <summary>
    /// What the pages and the report both forbid: every source that they do not go on to name, and turning a string into markup.
    /// </summary>
    public const string BasePolicy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private const string Prefix = "web/";

    /// <summary>Each file's text, by its path within <c>web/</c>.</summary>
    public static FrozenDictionary<string, string> All { get; } = Read(typeof(WebFiles).Assembly);

    private static FrozenDictionary<string, string> Read(Assembly assembly) => assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..].Replace('\\', '/'), name =>
        {
            // A browser hashes inline text after it has made the line ends line feeds.
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd().ReplaceLineEndings("\n");
        });
}
