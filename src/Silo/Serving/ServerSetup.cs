using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using RdfDedup.Client.Connection;
using RdfDedup.Silo.Http;

namespace RdfDedup.Silo.Serving;

/// <summary>A server's configuration, read and checked before any store or port is opened.</summary>
internal sealed class ServerSetup
{
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["urls"] = Exposure.DefaultUrls,
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:RdfDedup"] = "Information",

        // These warn of nothing at every start, or repeat each retry of a call whose outcome is reported anyway.
        ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",
        ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
        ["Logging:LogLevel:Polly"] = "None",

        // It would log a stack trace for a failure to start, which the command explains in one line.
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:Console:FormatterName"] = ConsoleFormatterNames.Simple,
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-dd'T'HH:mm:ss.fff'Z '",
    };

    /// <param name="urls">Where the web server listens, or null for the configured or default address.</param>
    /// <param name="insecure">Whether to allow listening beyond loopback with no key or no TLS.</param>
    /// <param name="overrides">Settings that win over appsettings.json and the environment.</param>
    public ServerSetup(string? urls, bool insecure, IEnumerable<KeyValuePair<string, string?>>? overrides = null)
    {
        Builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = Defaults });
        ClusterSettings.AddSources(Builder.Configuration.AddEnvironmentVariables("ASPNETCORE_"));
        Builder.Configuration.AddInMemoryCollection(overrides);

        // An empty list would let Kestrel fall back on ASPNETCORE_HTTP_PORTS, which means every interface.
        urls ??= Builder.Configuration["urls"];
        Builder.Configuration["urls"] = string.IsNullOrWhiteSpace(urls?.Replace(';', ' ')) ? Exposure.DefaultUrls : urls;

        Options = ServerOptions.Read(Builder.Configuration, insecure);
        Address = Exposure.CheckSiloAddress(Options);
        Http = new HttpOptions(Builder.Configuration);
        Exposure.CheckUrls(Exposure.Urls(Builder.Configuration), Options, Http.Keys.AreRequired);

        Builder.WebHost.UseKestrel((host, kestrel) => kestrel.Configure(host.Configuration.GetSection("Kestrel")));
        Builder.Services.AddRouting();
        Builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>();
        Builder.Logging.AddConfiguration(Builder.Configuration.GetSection("Logging"));
        Builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    }

    public WebApplicationBuilder Builder { get; }

    public ServerOptions Options { get; }

    public HttpOptions Http { get; }

    /// <summary>Where the silo and gateway ports are.</summary>
    public IPAddress Address { get; }

    /// <summary>Leaves signals to whoever owns the server.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
