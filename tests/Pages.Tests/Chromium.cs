using Microsoft.Playwright;
using RdfDedup.Pages.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace RdfDedup.Pages.Tests;

/// <summary>The Chromium on the PATH, started once for all tests.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>Without these it calls its maker's servers as it starts.</summary>
    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
    ];

    private readonly string? _program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _running;

    public Chromium() => _running = new(StartAsync);

    /// <summary>A tab with a profile of its own. Where there is no browser, the test fails in CI and is skipped elsewhere.</summary>
    internal async Task<Tab> OpenAsync(BrowserNewContextOptions? options = null)
    {
        const string Missing = "Needs chromium on the PATH.";
        Assert.False(_program is null && Environment.GetEnvironmentVariable("CI") == "true", Missing);
        Assert.SkipWhen(_program is null, Missing);
        IBrowserContext profile = await (await _running.Value).Browser.NewContextAsync(options);
        profile.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        return new Tab(await profile.NewPageAsync());
    }

    public async ValueTask DisposeAsync()
    {
        if (_running is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            (IPlaywright driver, IBrowser browser) = await _running.Value;
            await browser.CloseAsync();
            driver.Dispose();
        }
    }

    private async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        Assertions.SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
        IPlaywright driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = _program, Args = Flags }));
    }
}
