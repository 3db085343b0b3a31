using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CwPipeline.Drill;

internal static class Wait
{
    /// <summary>Far more than anything takes. It only keeps a hang from lasting for ever.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static async Task Until(string what, Func<Task<bool>> holds, CancellationToken cancellation = default)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(100, cancellation))
        {
            if (clock.Elapsed > Limit)
            {
                throw new TimeoutException($"gave up waiting until {what}");
            }
        }
    }

    public static Task Until(string what, Func<bool> holds, CancellationToken cancellation = default) =>
        Until(what, () => Task.FromResult(holds()), cancellation);
}

internal static class Ports
{
    // Below the range from which the system gives ports to outgoing connections, so that one stays free while its server is down.
    private static int last = Random.Shared.Next(15_000, 30_000);

    /// <summary>A loopback port on which nothing listens.</summary>
    public static int Free()
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref last));
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return Free();
        }
    }
}
