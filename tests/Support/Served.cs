using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.LowerLevelSolver;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Support;

/// <summary><c>cw serve</c> with all five services, in this process.</summary>
internal sealed class Served(WebApplication app, Workspace workspace) : IAsyncDisposable
{
    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

    public static Task<Served> Start(Workspace workspace, params (string Key, string Value)[] settings) =>
        Start(workspace, Task.CompletedTask, settings);

    /// <param name="solverIsFree">The solver answers nothing before this, so that a test can see a run under way.</param>
    public static Task<Served> Start(Workspace workspace, Task solverIsFree, params (string Key, string Value)[] settings) => Start(
        workspace,
        services => services.AddSingleton(all => new StageBinding<AnswerScheme, SolverStage>(
            Queues.LowerLevelSolver, new HeldSolver(all.GetRequiredService<SolverStage>(), solverIsFree))),
        settings);

    public static async Task<Served> Start(Workspace workspace, Action<IServiceCollection> replace, params (string Key, string Value)[] settings)
    {
        (string, string)[] usual = [("Urls", "http://127.0.0.1:0"), ("Cw:Data", workspace.Data), ("Logging:LogLevel:Default", "None")];
        (await Workspace.Cw("setup", "store", workspace.Scenario, "--data", workspace.Data)).Expect(ExitCode.Done);
        var app = Server.Build(null, new ConfigurationBuilder().AddInMemoryCollection(usual.Concat(settings).ToDictionary()).Build(), replace);
        await app.StartAsync();
        return new Served(app, workspace);
    }

    public IEnumerable<Endpoint> Endpoints => ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints);

    public T Get<T>() => app.Services.GetRequiredService<T>();

    public Task<JsonNode> Json(string path) => Http.GetFromJsonAsync<JsonNode>(path);

    public async Task<JsonArray> Items(string path) => (await Json(path))["items"].AsArray();

    /// <summary>Posts JSON, and expects this status.</summary>
    public async Task<JsonNode> Send(string path, object body, HttpStatusCode expected)
    {
        var reply = await Http.PostAsJsonAsync(path, body);
        var text = await reply.Content.ReadAsStringAsync();
        Assert.True(reply.StatusCode == expected, $"{reply.StatusCode}: {text}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    /// <summary>Feeds a date, plans it at once, and returns its run's path.</summary>
    public async Task<string> Night(string date, string demand = Workspace.LittleDemand)
    {
        (await Post(demand.Replace("2026-03-02", date, StringComparison.Ordinal))).EnsureSuccessStatusCode();
        await Http.PostAsync($"/api/nights/{date}/run", null);
        return await Completed((await Items($"/api/nights?date={date}"))[0]["runId"]);
    }

    /// <returns>The run's path, once it has ended well.</returns>
    public async Task<string> Completed(JsonNode runId)
    {
        await Wait.Until("the run has ended", async () => (await Get<RunRepository>().Get((Guid)runId)).State != RunState.Running);
        Assert.IsType<RunCompleted>((await Get<RunRepository>().Get((Guid)runId)).Outcome);
        return $"/api/runs/{runId}";
    }

    public Task<HttpResponseMessage> Post(string feed, string type = "text/csv", string query = "confirm=true") =>
        Http.PostAsync($"/api/feeds?{query}", new StringContent(feed, new MediaTypeHeaderValue(type)));

    /// <summary>Feeds a date in the past, which is due at once.</summary>
    public async Task Feed(string date) =>
        (await Post(Workspace.LittleDemand.Replace("2026-03-02", date, StringComparison.Ordinal))).EnsureSuccessStatusCode();

    /// <returns>The folder of the date's orders, once it is there.</returns>
    public async Task<string> Orders(string date)
    {
        var folder = Path.Combine(workspace.Data, "orders", date, "r1");
        await Wait.Until($"the orders for {date} are out", () => Directory.Exists(folder));
        return folder;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private sealed class HeldSolver(SolverStage solver, Task isFree) : IStage<AnswerScheme>
    {
        public async Task<object> Run(AnswerScheme question, StageContext context)
        {
            await isFree.WaitAsync(context.Cancellation);
            return await solver.Run(question, context);
        }
    }
}
