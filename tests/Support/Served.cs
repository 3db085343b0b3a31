using System.Net.Http.Headers;
using CwPipeline.Drill;
using CwPipeline.Host;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Support;

/// <summary><c>cw serve</c> with all five services, in this process.</summary>
internal sealed class Served(WebApplication app, Workspace workspace) : IAsyncDisposable
{
    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

    public static async Task<Served> Start(Workspace workspace, params (string Key, string Value)[] settings)
    {
        (string, string)[] usual = [("Urls", "http://127.0.0.1:0"), ("Cw:Data", workspace.Data), ("Logging:LogLevel:Default", "None")];
        (await Workspace.Cw("setup", "store", workspace.Scenario, "--data", workspace.Data)).Expect(ExitCode.Done);
        var app = Server.Build(null, new ConfigurationBuilder().AddInMemoryCollection(usual.Concat(settings).ToDictionary()).Build());
        await app.StartAsync();
        return new Served(app, workspace);
    }

    public T Get<T>() => app.Services.GetRequiredService<T>();

    public Task<HttpResponseMessage> Post(string feed, string type = "text/csv") =>
        Http.PostAsync("/api/feeds", new StringContent(feed, new MediaTypeHeaderValue(type)));

    /// <summary>Feeds a date in the past, which is due at once.</summary>
    public async Task Feed(string date) =>
        (await Post(Workspace.LittleDemand.Replace("2026-03-02", date, StringComparison.Ordinal))).EnsureSuccessStatusCode();

    /// <returns>The folder of the date's orders, once it is there.</returns>
    public async Task<string> Orders(string date)
    {
        var folder = Path.Combine(workspace.Data, "orders", date, "r1");
        await Patience.Until($"the orders for {date} are out", () => Directory.Exists(folder));
        return folder;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
