using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CwPipeline.Host;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Web;

/// <summary>Changing the setup through the API.</summary>
public sealed class SetupTests : IDisposable
{
    private const string Trucks = "truck,fleet,driver\nA-1,north,Li\n";

    private readonly Workspace workspace = SharedHamlet.Create();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task An_edit_is_previewed_stored_with_its_author_and_planned_with()
    {
        await using var served = await Served.Start(workspace);
        var sites = await Cells(served, "sites");
        sites.Rows[1][4] = "3";
        sites.Rows.Add(["S3", "production", "30.615", "104.1", "1", "", "", ""]);
        sites.Rows.RemoveAt(4);
        var request = Request(1, ("sites", new { cells = sites }));

        var preview = await served.Send("/api/setups/preview", request, HttpStatusCode.OK);
        Assert.Single(await served.Items("/api/setups"));
        var saved = await served.Send("/api/setups", request, HttpStatusCode.Created);

        var rows = preview["changes"].AsArray().Single()["rows"].AsArray();
        Assert.Equal(["removed PLANT", "changed S1", "added S3"], rows.Select(row => $"{row["kind"]} {row["key"]}"));
        Assert.Equal("""[{"column":"trucks_per_interval","before":"2","after":"3"}]""", rows[1]["cells"].ToJsonString());
        Assert.Equal(2, (int)saved["version"]);
        Assert.True(JsonNode.DeepEquals(preview["changes"], await served.Json("/api/setups/2/changes")));
        var history = await served.Items("/api/setups");
        Assert.Equal(["console Wang", $"command {Environment.UserName}"], history.Select(setup => $"{setup["source"]} {setup["by"]}"));
        Assert.Equal("sites.csv", (string)history[0]["changedFiles"].AsArray().Single());
        Assert.Equal(File.ReadAllBytes(workspace.Input("settings.json")), await served.Http.GetByteArrayAsync("/api/setups/2/files/settings.json"));
        Assert.Matches("console +Wang", (await workspace.OnStore("setup")).Output);
        var night = await served.Night("2150-01-01", "date,site,tonnes\n2026-03-02,S3,15\n");
        Assert.Equal(15, (double)(await served.Json($"{night}/summary"))["hauledTonnes"]);
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task Bad_input_is_refused_by_file_and_row_and_nothing_of_it_is_stored()
    {
        await using var served = await Served.Start(workspace);
        var sites = await Cells(served, "sites");
        (sites.Rows[1][4], sites.Rows[2][6]) = ("many", "=CMD()");
        var book = await Workbook.Of([["车牌号", "车队"], ["A-1", "north"], ["A-2", "west"]]);

        var refusal = await served.Send(
            "/api/setups",
            Request(1, ("sites", new { cells = sites }), ("trucks", Upload("车辆.XLSX", book)), ("bans", Upload("b.csv", "power\ndiesel\n"))),
            HttpStatusCode.UnprocessableEntity);

        Assert.Equal(["E302 sites.csv 3", "E311 sites.csv 4", "E401 trucks.xlsx 3"], Codes(refusal["problems"]).Where(code => code[0] == 'E'));
        object[] others =
        [
            Request(1, ("sites", new { remove = true })), Request(1, ("settings", new { remove = true })), Request(1, ("sites", null)),
            Request(7, ("trucks", new { remove = true })), Request(1, ("trucks", Upload("trucks.pdf", Trucks))),
            Request(1, ("trucks", Upload("trucks.xlsx", Trucks))), Request(1, ("distances", new { cells = sites })),
            Request(1, ("sites", new { cells = sites with { Rows = [null, [null]] } })),
            Request(1, ("bans", new { cells = new Grid(["power"], [.. Enumerable.Repeat<string[]>(["diesel"], 25_001)]) })),
            new { version = 1, tables = new { trucks = new { remove = true } } },
        ];
        foreach (var request in others)
        {
            await served.Send("/api/setups", request, HttpStatusCode.UnprocessableEntity);
        }

        using var huge = new HttpRequestMessage(HttpMethod.Post, "/api/setups") { Content = new ByteArrayContent(new byte[97 << 20]) };
        (huge.Headers.ExpectContinue, huge.Content.Headers.ContentType) = (true, new("application/json"));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await served.Http.SendAsync(huge)).StatusCode);
        await served.Send("/api/setups", Request(1, ("sites", new { cells = await Cells(served, "sites") })), HttpStatusCode.OK);
        Assert.Single(await served.Items("/api/setups"));
    }

    [Fact]
    public async Task A_stale_edit_never_overwrites_anothers()
    {
        await using var served = await Served.Start(workspace);
        var editor = served.Get<SetupEditor>();
        var checkedEarlier = await editor.Preview(1, new Dictionary<string, TableEdit> { ["trucks"] = new(Remove: true) });
        await served.Send("/api/setups", Request(1, ("trucks", Upload("trucks.csv", Trucks))), HttpStatusCode.Created);

        await served.Send("/api/setups", Request(1, ("trucks", new { remove = true })), HttpStatusCode.Conflict);
        await Assert.ThrowsAsync<ConflictException>(() => editor.Save(checkedEarlier, "Zhao"));
        await served.Send("/api/setups", Request(1, ("bans", Upload("bans.csv", "hours\n09:00-09:30\n"))), HttpStatusCode.Created);

        Assert.Equal(Trucks, await served.Http.GetStringAsync("/api/setups/3/files/trucks.csv"));
    }

    [Fact]
    public async Task A_site_cannot_go_while_a_waiting_feed_needs_it_and_the_feeds_other_dates_do_not_hold_it()
    {
        await using var served = await Served.Start(workspace);
        (await served.Post("date,site,tonnes\n2150-01-01,S1,15\n2150-01-01,S2,15\n2150-01-02,S1,15\n")).EnsureSuccessStatusCode();
        var sites = await Cells(served, "sites");
        sites.Rows.RemoveAt(2);
        var request = Request(1, ("sites", new { cells = sites }));

        var refusal = await served.Send("/api/setups", request, HttpStatusCode.UnprocessableEntity);
        (await served.Post("date,site,tonnes\n2150-01-01,S1,15\n")).EnsureSuccessStatusCode();
        await served.Send("/api/setups", request, HttpStatusCode.Created);

        Assert.Equal(["E407 feed.csv 3"], Codes(refusal["problems"]));
        await served.Completed((await served.Send("/api/nights/2150-01-02/run", null, HttpStatusCode.Accepted))["runId"]);
    }

    [Fact]
    public async Task The_preview_says_what_follows_for_orders_feeds_bans_rates_and_tokens()
    {
        await using var served = await Served.Start(workspace);
        await served.Night("2026-03-02", SharedHamlet.Demand);
        await served.Night("2150-01-01", SharedHamlet.Demand);
        await served.Send("/api/bans", new { date = "2150-01-05", fleet = "south" }, HttpStatusCode.Created);
        var token = (await workspace.OnStore("token", "add", "Night desk", "--role", "dispatcher")).Output.Trim();
        (await workspace.OnStore("token", "add", "South desk", "--role", "dispatcher", "--carrier", "South Haulage")).Expect(ExitCode.Done);
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        var (sites, fleets) = (await Cells(served, "sites"), await Cells(served, "fleets"));
        sites.Rows.RemoveAt(2);
        (fleets.Rows[1][0], fleets.Rows[1][7]) = ("west", "West Haulage");

        var saved = await served.Send(
            "/api/setups", Request(1, ("sites", new { cells = sites }), ("fleets", new { cells = fleets }), ("trucks", new { remove = true })),
            HttpStatusCode.Created);

        Assert.Equal(
            ["W402 feed.csv 3", "W403 2150-01-01 ", "W404 2150-01-05 ", "W405 fleets ", "W405 fleets ", "W406 fleets "], Codes(saved["effects"]));
        Assert.Equal("Night desk", (string)(await served.Items("/api/setups"))[0]["by"]);
    }

    [Fact]
    public async Task A_restart_never_undoes_an_edit_and_the_command_says_when_it_does()
    {
        await Restart();
        await using (var served = await Served.Start(workspace))
        {
            await served.Send("/api/setups", Request(1, ("trucks", Upload("trucks.csv", Trucks))), HttpStatusCode.Created);
        }

        await Restart();
        Assert.DoesNotContain("setup-not-stored", (await workspace.OnStore("alerts")).Output);
        workspace.Settings("""{ "currency": "CNY" }""");
        await Restart();

        Assert.Contains("since Wang made setup 2 in the console", (await workspace.OnStore("alerts")).Output);
        Assert.Matches(@"(?s)\n1 .* configuration +-\s+2 .* console +Wang\s*$", (await workspace.OnStore("setup")).Output);
        var stored = (await workspace.OnStore("setup", "store", workspace.Scenario, "--by", "Zhao")).Expect(ExitCode.Done);
        Assert.Contains("replaces setup 2, which Wang made in the console", stored.Errors);
        Assert.Matches("command +Zhao", (await workspace.OnStore("setup")).Output);

        async Task Restart()
        {
            var settings = new Dictionary<string, string> { ["Cw:Data"] = workspace.Data, ["Cw:Scenario"] = workspace.Scenario };
            await using var app = Server.Build(null, new ConfigurationBuilder().AddInMemoryCollection(settings).Build());
            await ActivatorUtilities.CreateInstance<InitialSetupJob>(app.Services).Run(CancellationToken.None);
        }
    }

    private static async Task<Grid> Cells(Served served, string table) =>
        (await served.Json($"/api/setups/1/tables/{table}")).Deserialize<Grid>(JsonSerializerOptions.Web);

    private static object Request(int version, params (string Table, object Edit)[] tables) =>
        new { version, name = "Wang", tables = tables.ToDictionary() };

    private static object Upload(string name, string text) => Upload(name, Encoding.UTF8.GetBytes(text));

    private static object Upload(string name, byte[] content) => new { file = new { name, content } };

    private static IEnumerable<string> Codes(JsonNode problems) =>
        problems.AsArray().Select(problem => $"{problem["code"]} {problem["file"]} {problem["row"]}").Order(StringComparer.Ordinal);

    private sealed record Grid(string[] Header, List<string[]> Rows);
}
