using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using RdfDedup.Client.Connection;

namespace RdfDedup.Silo.Serving;

/// <summary>The rule that nothing listens beyond loopback without keys and TLS, unless the operator says so.</summary>
internal static class Exposure
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    /// <summary>The address for the silo and gateway ports. A key turns on TLS for both.</summary>
    public static IPAddress CheckSiloAddress(ServerOptions options)
    {
        var address = Resolve(options.Address);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw ClusterSettings.Invalid(
                $"RdfDedup:Address is {address}. Others connect to it, so give this machine's own address or host name.");
        }

        return IPAddress.IsLoopback(address) || options.Key is not null || options.Insecure ? address : throw NeedsKey(options.Address);
    }

    /// <summary>Every address that the web server will listen on. Kestrel's own section wins over the URLs.</summary>
    public static IReadOnlyList<string> Urls(IConfiguration configuration)
    {
        string[] endpoints = [.. configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "")];
        return
        [
            .. endpoints,
            .. (configuration["urls"] ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        ];
    }

    public static void CheckUrls(IEnumerable<string> urls, ServerOptions options, bool hasApiKeys)
    {
        foreach (string url in urls.Where(url => !IsLoopback(url) && !options.Insecure))
        {
            if (options.Key is null)
            {
                throw NeedsKey(url);
            }

            if (!url.StartsWith("https://", StringComparison.OrdinalIgnoreCase))
            {
                throw ClusterSettings.Invalid(
                    $"{url} is open to other machines and has no TLS. Use https:// with Kestrel:Certificates:Default, or pass --insecure.");
            }

            if (!hasApiKeys)
            {
                throw ClusterSettings.Invalid(
                    $"{url} is open to other machines, so it needs API keys. Set RdfDedup:Http:WriteKeys or ReadKeys, or pass --insecure.");
            }
        }
    }

    /// <summary>Kestrel takes any host name but localhost to mean every interface, so no name is looked up.</summary>
    public static bool IsLoopback(string url)
    {
        BindingAddress binding;
        try
        {
            binding = BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            throw ClusterSettings.Invalid($"'{url}' is not an address to listen on. Write it like {DefaultUrls}.");
        }

        return binding.IsUnixPipe
            || binding.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(binding.Host, out var address) && IPAddress.IsLoopback(address));
    }

    private static IPAddress Resolve(string host)
    {
        try
        {
            return IPAddress.TryParse(host, out var address)
                ? address
                : Dns.GetHostAddresses(host.Length > 0 ? host : "localhost")
                    .OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork)
                    .First();
        }
        catch (Exception e) when (e is SocketException or ArgumentException or InvalidOperationException)
        {
            throw ClusterSettings.Invalid($"RdfDedup:Address is '{host}', which is neither an IP address nor a known host name.");
        }
    }

    private static Interfaces.Errors.EngineException NeedsKey(string address) => ClusterSettings.Invalid(
        $"{address} is open to other machines, so it needs a cluster key. "
        + "Set RdfDedup:Key (`openssl rand -hex 32` makes one), or pass --insecure.");
}
