using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using RdfDedup.Client.Connection;

namespace RdfDedup.Client;

/// <summary>Adds the SDK to an application's services.</summary>
public static class RdfDedupServiceCollectionExtensions
{
    /// <summary>
    /// Registers one <see cref="RdfDedupClient"/>. It connects when the host starts, or else when it is first resolved. Its options
    /// come from the <c>RdfDedup</c> section of the application's configuration, and then from <paramref name="configure"/>.
    /// </summary>
    public static IServiceCollection AddRdfDedupClient(
        this IServiceCollection services, Action<RdfDedupConnectionOptions>? configure = null)
    {
        services.AddOptions();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IConfigureOptions<RdfDedupConnectionOptions>, FromConfiguration>());
        if (configure is not null)
        {
            services.Configure(configure);
        }

        // A container cannot await, and a client that was not connected could do nothing. The pool has no context to deadlock on.
        services.TryAddSingleton(provider =>
        {
            var options = provider.GetRequiredService<IOptions<RdfDedupConnectionOptions>>().Value;
            var logging = provider.GetService<ILoggerFactory>();
            return Task.Run(() => RdfDedupClient.ConnectAsync(options, logging)).GetAwaiter().GetResult();
        });
        return services.AddHostedService<ConnectAtStart>();
    }

    private sealed class FromConfiguration(IConfiguration? configuration = null) : IConfigureOptions<RdfDedupConnectionOptions>
    {
        public void Configure(RdfDedupConnectionOptions options) =>
            RdfDedupException.Translating(() => configuration is null ? options : ClusterSettings.Bind(configuration, options));
    }

    private sealed class ConnectAtStart(IServiceProvider provider) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) =>
            Task.Run(provider.GetRequiredService<RdfDedupClient>, cancellationToken).WaitAsync(cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
