using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace CwPipeline.Tests.Support;

/// <summary>A web server on loopback that keeps what is posted to it: a webhook, or a trace collector.</summary>
internal sealed class HttpReceiver : IAsyncDisposable
{
    private readonly WebApplication app;

    private HttpReceiver(int refusals)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body);
            http.Response.StatusCode = Interlocked.Decrement(ref refusals) >= 0 ? 503 : 200;
            if (http.Response.StatusCode == 200)
            {
                Requests.Enqueue((http.Request.Path, http.Request.Headers["x-key"]));
                Bodies.Enqueue(body.ToArray());
            }
        });
    }

    public string Url => app.Urls.Single();

    /// <summary>Each accepted post's path, and its header <c>x-key</c>.</summary>
    public ConcurrentQueue<(string Path, string Key)> Requests { get; } = [];

    public ConcurrentQueue<byte[]> Bodies { get; } = [];

    /// <param name="refusals">How many posts get a 503 first.</param>
    public static async Task<HttpReceiver> Start(int refusals = 0)
    {
        var receiver = new HttpReceiver(refusals);
        await receiver.app.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
