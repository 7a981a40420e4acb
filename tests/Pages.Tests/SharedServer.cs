using RdfDedup.Pages.Tests;
using RdfDedup.Support.Processes;

[assembly: AssemblyFixture(typeof(SharedServer))]

namespace RdfDedup.Pages.Tests;

/// <summary>One <c>serve</c> with no keys, for the tests that need no other. Each keeps to a collection of its own.</summary>
public sealed class SharedServer : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Lazy<Task<SiloProcess>> _server;

    public SharedServer() => _server = new(() => SiloProcess.StartAsync(["--data", _folder.Path]));

    internal async Task<Uri> UrlAsync() => (await _server.Value).Url;

    /// <summary>Uploads a file into a new collection as a user does, which leaves the tab on its overview.</summary>
    internal async Task UploadAsync(Tab tab, string name, string path)
    {
        await tab.GoAsync(await UrlAsync());
        await tab.Page.GetByLabel("Collection name").FillAsync(name);
        await tab.UploadAsync(path);
        await tab.ShowsAsync("Added ");
    }

    internal async Task ResolveAsync(Tab tab, string name, string path)
    {
        await UploadAsync(tab, name, path);
        await tab.Button("Resolve").ClickAsync();
        await tab.ShowsAsync("Entities by size");
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            (await _server.Value).Dispose();
        }

        _folder.Dispose();
    }
}
