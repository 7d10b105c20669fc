using System.Net;
using System.Net.Sockets;

namespace Retention.Hosting;

internal static class Ports
{
    /// <summary>A port that can be listened on now: the given one, or for 0 any.</summary>
    /// <exception cref="SocketException">The port is taken, or the address is not this machine's.</exception>
    public static int Free(IPAddress address, int port = 0)
    {
        using var probe = new TcpListener(address, port);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
