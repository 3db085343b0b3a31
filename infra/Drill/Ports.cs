using System.Net;
using System.Net.Sockets;

namespace CwPipeline.Drill;

/// <summary>Finds free ports for the servers that the drill and the tests start.</summary>
internal static class Ports
{
    // Below the ephemeral port range, so that no outgoing connection takes a server's port while that server is down.
    private static int lastPort = Random.Shared.Next(15_000, 30_000);

    /// <summary>A loopback port on which nothing listens.</summary>
    public static int Free()
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return Free();
        }
    }
}
