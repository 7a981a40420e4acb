using System.Net;
using System.Net.Sockets;
using RdfDedup.Client.Connection;

namespace RdfDedup.Silo.Serving;

/// <summary>
/// Holds a port until the silo listens on it. Orleans must know its ports before it binds them, and it binds with port reuse,
/// so that two silos on one port would silently split the connections.
/// </summary>
internal sealed class ReservedPort : IDisposable
{
    private readonly Socket _socket;

    /// <summary>Reserves <paramref name="port"/>, or a free one if that is 0. <paramref name="setting"/> is named in errors.</summary>
    public ReservedPort(IPAddress address, int port, string setting)
    {
        _socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (port != 0)
            {
                using var exclusive = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
                exclusive.Bind(new IPEndPoint(address, port));
                exclusive.Listen();
            }

            // Port reuse is turned on only afterwards, or the system might pick a port that another silo holds.
            _socket.Bind(new IPEndPoint(address, port));
            _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            Endpoint = (IPEndPoint)_socket.LocalEndPoint!;
        }
        catch (SocketException e)
        {
            _socket.Dispose();
            throw ClusterSettings.Invalid(
                $"Cannot listen on {new IPEndPoint(address, port)}: {e.Message}. Change RdfDedup:{setting} or RdfDedup:Address.");
        }
    }

    public IPEndPoint Endpoint { get; }

    public void Dispose() => _socket.Dispose();
}
