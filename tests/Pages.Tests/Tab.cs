using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Playwright;

namespace RdfDedup.Pages.Tests;

/// <summary>A page as a user works it. A script error, a breach of the policy, a dialog or a request to elsewhere fails its test.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];
    private string _home = "";

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) =>
        {
            _faults.Enqueue($"A dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(_home, StringComparison.Ordinal))
            {
                _faults.Enqueue($"A request to {request.Url}");
            }
        };
        page.Console += (_, message) =>
        {
            // The API's refusals are logged too, and the pages expect those.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ILocator Main => Page.Locator("main");

    public ILocator this[string selector] => Page.Locator(selector);

    /// <summary>Loads a server's pages or a report afresh.</summary>
    public async Task GoAsync(Uri home, string address = "")
    {
        await Page.GotoAsync("about:blank");
        _home = home.AbsoluteUri;
        await Page.GotoAsync(_home + address);
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task FollowAsync(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First.ClickAsync();

    public Task ShowsAsync(string text) => Assertions.Expect(Main).ToContainTextAsync(text);

    /// <summary>One of the figures at the head of an overview or a report.</summary>
    public Task<string> FigureAsync(string name) => this[$".figures dt:text-is('{name}') + dd"].InnerTextAsync();

    /// <summary>The number that each of some elements ends in.</summary>
    public async Task<double[]> NumbersAsync(string selector) =>
    [
        .. (await this[selector].AllTextContentsAsync())
            .Select(text => double.Parse(text.Split(' ')[^1].Replace('−', '-'), CultureInfo.InvariantCulture)),
    ];

    /// <summary>The ids of the pair on show, once there is one and it is not being replaced.</summary>
    public async Task<string[]> PairAsync()
    {
        ILocator ids = this[".pair:not(.stale .pair) .comparison thead .id"];
        await Assertions.Expect(ids).ToHaveCountAsync(2);
        return [.. await ids.AllTextContentsAsync()];
    }

    public async Task UploadAsync(string path)
    {
        await Page.GetByLabel("Files").SetInputFilesAsync(path);
        await Button("Upload").ClickAsync();
    }

    public async Task<string[]> DownloadAsync(string button)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return await File.ReadAllLinesAsync(await download.PathAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(_faults);
    }
}
