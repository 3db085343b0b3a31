using System.Net;
using System.Net.Sockets;

namespace CwPipeline.Tests.Support;

/// <summary>A loopback proxy that cuts its first connection once the client has written so many times.</summary>
internal sealed class FlakyProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public FlakyProxy(int serverPort, int writes)
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            for (var limit = writes; ; limit = int.MaxValue)
            {
                _ = Carry(await listener.AcceptTcpClientAsync(), serverPort, limit);
            }
        });
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public void Dispose() => listener.Dispose();

    private static async Task Carry(TcpClient accepted, int serverPort, int writes)
    {
        using TcpClient client = accepted, server = new();
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        _ = server.GetStream().CopyToAsync(client.GetStream());
        var buffer = new byte[65_536];
        while (await client.GetStream().ReadAsync(buffer) is > 0 and var count && --writes > 0)
        {
            await server.GetStream().WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
