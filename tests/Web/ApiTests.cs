using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Benchmarks;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;

namespace CwPipeline.Tests.Web;

public sealed class ApiTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_openapi_document_describes_every_route_with_its_roles_and_its_failures()
    {
        await using var served = await Served.Start(workspace);

        var document = await served.Json("/openapi/v1.json");

        var operations = document["paths"].AsObject().SelectMany(path => path.Value.AsObject()).Select(operation => operation.Value).ToList();
        Assert.Equal(served.Endpoints.Count(route => route.DisplayName.Contains(" /api/", StringComparison.Ordinal)), operations.Count);
        Assert.All(operations, operation => Assert.NotEmpty((string)operation["summary"]));
        Assert.All(operations, operation => Assert.NotNull(operation["responses"]["default"]["content"]["application/problem+json"]));
        Assert.Equal("Roles: approver.", (string)document["paths"]["/api/runs/{run}/ruling"]["post"]["description"]);
    }

    [Fact]
    public async Task Lists_come_in_pages_and_a_refused_feed_comes_with_its_rows()
    {
        await using var served = await Served.Start(workspace);
        await served.Post("date,site,tonnes\n" + string.Concat(Enumerable.Range(1, 5).Select(day => $"2150-01-0{day},S1,30\n")));

        var page = await served.Json("/api/nights?offset=3&limit=4");
        var refused = await (await served.Post("date,site,tonnes\n2150-01-01,S2,30\n2150-01-01,S1,much\n")).Content.ReadFromJsonAsync<JsonNode>();

        Assert.Equal((5, "2150-01-02 2150-01-01"), ((int)page["total"], string.Join(' ', page["items"].AsArray().Select(night => night["date"]))));
        Assert.Equal([(2, "E401"), (3, "E302")], refused["problems"].AsArray().Select(problem => ((int)problem["row"], (string)problem["code"])));
    }

    [Fact]
    public async Task Every_failure_is_problem_details()
    {
        await using var served = await Served.Start(workspace);
        var run = $"/api/runs/{Guid.Empty}";
        (string Path, object Body, int Status)[] cases =
        [
            ("/api/nothing", null, 404), (run, null, 404), ("/api/runs/r1", null, 400), ("/api/nights?limit=1001", null, 422),
            ("/api/nights?offset=first", null, 400), ("/api/nights", new { }, 405), ($"{run}/ruling", new { approve = true }, 400),
            ($"{run}/replans", new { at = "09:00", brakedowns = "none" }, 400), ($"{run}/replans", new { at = new string('9', 300_000) }, 413),
        ];

        foreach (var (path, body, status) in cases)
        {
            var reply = await (body is null ? served.Http.GetAsync(path) : served.Http.PostAsJsonAsync(path, body));

            Assert.Equal((path, status), (path, (int)(await reply.Content.ReadFromJsonAsync<JsonNode>())["status"]));
        }
    }

    [Fact]
    public async Task The_console_may_load_images_only_from_a_tile_server_that_is_configured()
    {
        await using var served = await Served.Start(workspace, ("Cw:MapTiles", "https://tiles.example/{z}/{x}/{y}.png"));

        var policy = (await served.Http.GetAsync("/")).Headers.GetValues("Content-Security-Policy").Single();

        Assert.StartsWith("default-src 'self'; img-src 'self' data: https://tiles.example;", policy);
        Assert.EndsWith("{y}.png", (string)(await served.Json("/api/session"))["tiles"]["url"]);
    }

    [Fact]
    public async Task Past_its_rate_an_address_is_told_when_to_come_back()
    {
        await using var served = await Served.Start(workspace, ("Cw:RequestsPerMinute", "3"));
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => served.Json("/api/nights")));

        var refused = await served.Http.GetAsync("/api/nights");

        Assert.Equal(HttpStatusCode.TooManyRequests, refused.StatusCode);
        Assert.InRange(refused.Headers.RetryAfter.Delta.Value.TotalSeconds, 1, 60);
    }

    [Fact]
    public async Task A_trace_of_the_orders_agrees_with_them_at_every_gate_and_map_tiles_are_off()
    {
        await using var served = await Served.Start(workspace, ("Cw:DesignTime", "00:00:00"));
        var run = await served.Night("2026-03-02", workspace.Demand);
        var day = await served.Get<CheckedDayCache>().Checked(Guid.Parse(run[^36..]));
        var trace = new TraceSimulator(1) { GapsPerHour = 0 }.Rows(day.Dispatch.Plan, day.Scenario.Sites).Prepend("truck,time,lat,lon");
        Assert.Empty((await served.Json($"{run}/gps"))["gates"].AsArray());

        (await served.Http.PostAsync("/api/gps", new StringContent(string.Join('\n', trace), null, "text/csv"))).EnsureSuccessStatusCode();

        var gates = (await served.Json($"{run}/gps"))["gates"].AsArray();
        Assert.Equal([("S1", 4, 4), ("TIP", 4, 4)], gates.Select(gate => ((string)gate["site"], (int)gate["plannedLoads"], (int)gate["seenLoads"])));
        Assert.Null((await served.Json("/api/session"))["tiles"]);
    }
}
