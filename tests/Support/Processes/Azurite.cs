using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace RdfDedup.Support.Processes;

/// <summary>The Azure Storage emulator on free loopback ports, with an account of its own. The first use installs it with npm.</summary>
internal sealed partial class Azurite : IDisposable
{
    private const string Account = "rdfdedup";

    private static readonly string Package = Path.Combine(Paths.Repository, "deploy", "azurite");
    private static readonly Lazy<Task> Installed = new(InstallAsync);

    private readonly TempFolder _data = new();

    private Azurite()
    {
        string[] services = ["blob", "queue", "table"];
        Process = new ChildProcess(
            "node",
            [
                Path.Combine(Package, "node_modules", "azurite", "dist", "src", "azurite.js"),
                .. services.SelectMany(service => (string[])[$"--{service}Host", "127.0.0.1", $"--{service}Port", "0"]),
                "--location", _data.Path, "--silent", "--disableTelemetry", "--skipApiVersionCheck",
            ],
            new Dictionary<string, string> { ["AZURITE_ACCOUNTS"] = $"{Account}:{AccountKey}" });
    }

    public ChildProcess Process { get; }

    public string AccountKey { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public string ConnectionString { get; private set; } = "";

    public static async Task<Azurite> StartAsync()
    {
        await Installed.Value;
        var azurite = new Azurite();
        try
        {
            var ready = await azurite.Process.WaitForOutputAsync(Listening());
            azurite.ConnectionString = $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={azurite.AccountKey};"
                + $"BlobEndpoint={ready.Groups[1]}/{Account};TableEndpoint={ready.Groups[2]}/{Account}";
            return azurite;
        }
        catch
        {
            azurite.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        Process.Dispose();
        _data.Dispose();
    }

    private static async Task InstallAsync()
    {
        using var install = new ChildProcess("bash", [Path.Combine(Package, "install.sh")]);
        if (await install.WaitForExitAsync() != 0)
        {
            throw new InvalidOperationException($"Azurite could not be installed:\n{install.Output}{install.Errors}");
        }
    }

    [GeneratedRegex(
        @"Blob service is successfully listening at (\S+).*Table service is successfully listening at (\S+)",
        RegexOptions.Singleline)]
    private static partial Regex Listening();
}
