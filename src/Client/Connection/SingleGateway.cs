using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Orleans.Messaging;

namespace RdfDedup.Client.Connection;

/// <summary>One server's gateway, looked up again at each refresh so that the client follows a server that restarts elsewhere.</summary>
internal sealed class SingleGateway(Func<Task<IEnumerable<IPEndPoint>>> find) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => TimeSpan.Zero;

    public bool IsUpdatable => true;

    public static SingleGateway InFolder(string directory) =>
        new(() => Task.FromResult<IEnumerable<IPEndPoint>>([ServerFile.Require(directory).Gateway]));

    public static SingleGateway At(string hostAndPort)
    {
        int colon = hostAndPort.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(hostAndPort.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw ClusterSettings.Invalid($"RdfDedup:Gateway is '{hostAndPort}'. Write it as host:port.");
        }

        return new(async () =>
        {
            var addresses = await Dns.GetHostAddressesAsync(hostAndPort[..colon]).ConfigureAwait(false);

            // A server listens on one address, and a name such as localhost has one of each family.
            var ipv4 = Array.FindAll(addresses, address => address.AddressFamily == AddressFamily.InterNetwork);
            return (ipv4.Length > 0 ? ipv4 : addresses).Select(address => new IPEndPoint(address, port));
        });
    }

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() => [.. (await find().ConfigureAwait(false)).Select(endpoint => endpoint.ToGatewayUri())];
}
