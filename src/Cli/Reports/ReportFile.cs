using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using RdfDedup.Silo.Http;
using RdfDedup.Silo.Pages;

namespace RdfDedup.Cli.Reports;

/// <summary>Writes a report as one HTML file that needs nothing else.</summary>
internal static partial class ReportFile
{
    /// <summary>What a browser opens at once, and a mail still carries. The groups that come after this much are left out.</summary>
    private const int MostGroupBytes = 12 << 20;

    private static readonly string[] Styles = ["base.css", "components/components.css", "report/report.css"];

    public static void Write(Stream output, Report report)
    {
        string script = Joined("report/report.js", []), style = string.Concat(Styles.Select(path => WebFiles.All[path]));
        string policy = $"{WebFiles.BasePolicy}; script-src '{Hash(script)}'; style-src '{Hash(style)}'";
        output.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>rdfdedup {report.Origin.Command}</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This report needs JavaScript. Open it in a browser.</noscript>
            <script id="data" type="application/json">{Data(report)}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """));
    }

    private static string Data(Report report)
    {
        long bytes = 0;
        bool Fits(ReportGroup group, int position) =>
            (bytes += JsonSerializer.SerializeToUtf8Bytes(group, HttpJson.Options).Length) <= MostGroupBytes || position == 0;

        // In JSON a '<' can only be within a string. Escaped, it cannot end the script element or start a comment in it.
        return JsonSerializer.Serialize(report with { Groups = [.. report.Groups.TakeWhile(Fits)] }, HttpJson.Options)
            .Replace("<", @"\u003C", StringComparison.Ordinal);
    }

    /// <summary>
    /// A module after those that it imports, each once, since a page on disk may not import files. They then share one scope, so
    /// their top-level names must differ, and an import must not rename.
    /// </summary>
    private static string Joined(string path, HashSet<string> included)
    {
        if (!included.Add(path))
        {
            return "";
        }

        string module = WebFiles.All[path];
        IEnumerable<string> imported = Import().Matches(module)
            .Select(import => new Uri(new Uri("file:///" + path), import.Groups[1].Value).AbsolutePath[1..]);
        return string.Concat(imported.Select(other => Joined(other, included))) + Import().Replace(module, "") + "\n";
    }

    private static string Hash(string inline) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)));

    [GeneratedRegex(@"^import \{[^}]*\} from '([^']+)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();
}
