using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Core;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;

namespace CwPipeline.Tests.Nightly;

public sealed class BanTests : IDisposable
{
    private const string Date = "2150-01-01";

    /// <summary>No fee can move, so a night is little more than one plan.</summary>
    private const string FixedFees = """, "marketFee": 5, "minFee": 5, "maxFee": 5""";

    private Workspace workspace = SharedHamlet.Create(FixedFees);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_night_and_its_corrections_obey_a_ban_that_came_first_and_the_audit_trail_fixes_it()
    {
        await using var served = await Served.Start(workspace);
        var added = await workspace.OnStore("bans", "add", "--date", Date, "--zone", "Centre", "--power", "diesel", "--by", "Air office");
        Assert.Contains("is not planned yet", added.Expect(ExitCode.Done).Output);
        var again = await served.Send("/api/bans", new { date = Date, zone = "centre", power = "柴油" }, HttpStatusCode.OK);
        Assert.Equal(("unchanged", 1), ((string)again["effect"], (int)again["number"]));

        var night = await served.Night(Date, SharedHamlet.Demand);

        Assert.Empty(await LegsAtTip(served, night));
        Assert.Contains("by Air office", (string)Assert.Single((await served.Json($"{night}/summary"))["notes"].AsArray()));
        Assert.Contains($",centre,,diesel,{Date}", await served.Http.GetStringAsync($"{night}/files/planned-bans.csv"));
        Assert.Empty(await LegsAtTip(served, await served.Night(Date, SharedHamlet.Demand.Replace(",60", ",30", StringComparison.Ordinal))));
        Assert.NotEmpty(await LegsAtTip(served, await served.Night("2150-01-02", SharedHamlet.Demand)));
        Assert.Matches($"1 +{Date} +all +centre +all +diesel .* Air office", (await workspace.OnStore("bans")).Output);

        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
        await served.Get<Database>().Write(sql => sql.Execute("DELETE FROM facts"));
        await served.Get<Database>().Write(
            sql => sql.Execute("UPDATE documents SET body = replace(body, 'Air office', 'Nobody') WHERE kind = 'NightBans'"));
        var faults = (await workspace.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed);
        Assert.Contains("decision 1: the bans", faults.Output + faults.Errors);
        Assert.Contains($"the row of fact 1 of {Date} is missing", faults.Output + faults.Errors);
    }

    [Fact]
    public async Task A_planned_date_gets_a_new_revision_when_a_ban_is_added_and_when_it_is_lifted()
    {
        await using var served = await Served.Start(workspace);
        Assert.NotEmpty(await LegsAtTip(served, await served.Night(Date, SharedHamlet.Demand)));

        var added = await workspace.OnStore("bans", "add", "--date", Date, "--zone", "centre");

        Assert.Contains("planned again, as revision 2", added.Expect(ExitCode.Done).Output);
        Assert.Empty(await LegsAtTip(served, await Latest(served, Date)));
        var lifted = await (await served.Http.DeleteAsync("/api/bans/1?name=Clerk")).Content.ReadFromJsonAsync<JsonNode>();
        Assert.Equal(("revision", 3), ((string)lifted["effect"], (int)lifted["revision"]));
        Assert.NotEmpty(await LegsAtTip(served, await Latest(served, Date)));
        Assert.Equal("ban ban feed", await Causes(served, Date));
        Assert.Equal("Clerk", (string)Assert.Single(await served.Items("/api/bans"))["liftedBy"]);
        Assert.Contains("so already", (await workspace.OnStore("bans", "lift", "1")).Expect(ExitCode.Done).Output);
    }

    [Fact]
    public async Task Bans_that_come_together_cancel_the_run_under_way_and_all_reach_the_orders()
    {
        var solver = new TaskCompletionSource();
        await using var served = await Served.Start(workspace, solver.Task);
        await served.Post(SharedHamlet.Demand.Replace("2026-03-02", Date, StringComparison.Ordinal));
        await served.Send($"/api/nights/{Date}/run", null, HttpStatusCode.Accepted);

        await Task.WhenAll(Add(served, new { date = Date, zone = "centre" }), Add(served, new { date = Date, hours = "08:00-08:15" }));
        solver.SetResult();

        var orders = await Latest(served, Date);
        Assert.Equal(2, (await served.Json($"{orders}/summary"))["bans"].AsArray().Count);
        Assert.Empty(await LegsAtTip(served, orders));
        Assert.All((await served.Items("/api/nights")).Skip(1), night => Assert.NotEqual("completed", (string)night["state"]));
    }

    [Fact]
    public async Task A_proposal_that_ignores_a_ban_is_never_issued()
    {
        Use(SharedHamlet.Create());
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        var night = await served.Night(Date, SharedHamlet.Demand);
        Assert.Equal("proposed", (string)(await served.Json($"{night}/scheme"))["status"]);

        await Add(served, new { date = Date, zone = "centre" });

        await served.Send($"{night}/ruling", new { approve = true, reason = "Fine.", name = "Fee office" }, HttpStatusCode.Conflict);
        Assert.Empty(await LegsAtTip(served, await Latest(served, Date)));
    }

    [Fact]
    public async Task Before_the_shift_a_replanned_date_keeps_its_breakdown_and_obeys_the_ban_from_the_start()
    {
        await using var served = await Served.Start(workspace);
        var night = await served.Night(Date, SharedHamlet.Demand);
        var report = new { at = "10:00", breakdowns = new[] { new { truck = "NORTH-A" } } };
        await served.Completed((await served.Send($"{night}/replans", report, HttpStatusCode.Accepted))["runId"]);

        var answer = await Add(served, new { date = Date, zone = "centre" });

        Assert.Equal("replan", (string)answer["effect"]);
        var orders = await served.Completed(answer["runId"]);
        Assert.Empty(await LegsAtTip(served, orders));
        Assert.Equal($"{Date}T10:00:00+08:00", (string)(await served.Json($"{orders}/summary"))["disruptions"][0]["from"]);
    }

    [Fact]
    public async Task During_the_shift_a_ban_is_a_replan_from_now_which_waits_for_one_that_is_running()
    {
        var start = DateTimeOffset.UtcNow.AddMinutes(-20);
        Use(SharedHamlet.Create($$"""{{FixedFees}}, "timeZone": "UTC", "shiftStart": "{{start:HH:mm}}" """));
        var date = $"{start:yyyy-MM-dd}";
        await using var served = await Served.Start(workspace);
        var night = await served.Night(date, SharedHamlet.Demand);
        var request = new ReplanRequest($"{start.AddMinutes(30):HH:mm}", [new Breakdown("SOUTH-A")]);
        var unsent = await served.Get<ReplanService>()
            .Start(await served.Get<RunRepository>().Get(Guid.Parse(night[^36..])), new DayChange(request, By: null));

        Assert.Equal("queued", (string)(await Add(served, new { date, zone = "centre" }))["effect"]);
        await served.Get<Outbox>().Send(unsent);

        await Wait.Until("the ban has its replan", async () => await Causes(served, date) == "replan replan feed");
        var orders = await Latest(served, date);
        var summary = await served.Json($"{orders}/summary");
        Assert.Equal("breakdown ban", string.Join(' ', summary["disruptions"].AsArray().Select(change => change["kind"])));
        Assert.InRange((DateTimeOffset)summary["replannedAt"], start.AddMinutes(20), DateTimeOffset.UtcNow.AddMinutes(15));
        Assert.All(await LegsAtTip(served, orders), leg => Assert.True((DateTimeOffset)leg["depart"] < (DateTimeOffset)summary["replannedAt"]));

        var second = await workspace.OnStore("bans", "add", "--date", date, "--fleet", "south");
        Assert.Contains("replanned from now, as revision 4", second.Expect(ExitCode.DemandUnmet).Output);
        Assert.Contains("replanned from now, as revision 5", (await workspace.OnStore("bans", "lift", "3")).Expect(ExitCode.Done).Output);
        Assert.Contains("there is no ban 1", (await workspace.OnStore("bans", "lift", "1")).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task Orders_that_a_cancelled_run_left_without_the_ban_are_replanned()
    {
        await using (var first = await Served.Start(workspace))
        {
            await first.Night(Date, SharedHamlet.Demand);
        }

        var solver = new TaskCompletionSource();
        await using var served = await Served.Start(workspace, solver.Task);
        var answer = await Add(served, new { date = Date, zone = "centre" });
        await served.Send($"/api/runs/{answer["runId"]}/cancellation", null, HttpStatusCode.NoContent);
        solver.SetResult();

        await Wait.Until("the ban has its replan", async () => await Causes(served, Date) == "replan ban feed");
        Assert.Empty(await LegsAtTip(served, await Latest(served, Date)));
    }

    [Fact]
    public async Task A_ban_whose_zone_a_later_setup_drops_is_reported_and_the_night_goes_on()
    {
        await using var served = await Served.Start(workspace);
        await Add(served, new { date = Date, zone = "centre" });
        workspace.Edit("sites.csv", "centre", "ring");
        (await workspace.OnStore("setup", "store", workspace.Scenario)).Expect(ExitCode.Done);

        var night = await served.Night(Date, SharedHamlet.Demand);

        var alert = Assert.Single(await served.Items("/api/alerts"));
        Assert.Equal("ban-not-applied", (string)alert["kind"]);
        Assert.Contains("no site lies in the zone 'centre'", (string)alert["message"]);
        Assert.Equal((string)alert["message"], (string)Assert.Single((await served.Json($"{night}/summary"))["notes"].AsArray()));
    }

    [Theory]
    [InlineData("add --date 2025-01-01 --zone centre", "is over")]
    [InlineData("add --date 9999-12-31 --zone centre", "outside 1970 to 2200")]
    [InlineData("add --date 2150-01-01", "to stop every truck")]
    [InlineData("add --date 2150-01-01 --zone center", "no site lies in the zone 'center'")]
    [InlineData("add --date 2150-01-01 --hours noon", "not a window")]
    [InlineData("add --zone centre", "--date")]
    [InlineData("lift 7", "there is no ban 7")]
    public async Task A_wrong_ban_is_refused_with_its_cause_and_not_stored(string arguments, string complaint)
    {
        (await workspace.OnStore("setup", "store", workspace.Scenario)).Expect(ExitCode.Done);

        Assert.Contains(complaint, (await workspace.OnStore(["bans", .. arguments.Split(' ')])).Expect(ExitCode.BadInput).Errors);
        Assert.Single((await workspace.OnStore("bans")).Output.Trim().Split('\n'));
    }

    [SkippableFact]
    public async Task The_console_adds_and_lifts_a_ban_and_declares_one_in_a_replan()
    {
        Browser.Executable();
        await using var served = await Served.Start(workspace);
        var night = await served.Night(Date, SharedHamlet.Demand);
        await using var browser = await Browser.Open(served);

        await browser.Visit("#/bans");
        await browser.Page.GetByLabel("Date").FillAsync("2150-01-02");
        await browser.Page.Locator("select[name=zone]").SelectOptionAsync("centre");
        await browser.Press("Add the ban");
        await browser.Shows("2150-01-02 is not planned yet.");
        await browser.Press("Lift");
        await Assertions.Expect(browser.Page.Locator(".lifted")).ToContainTextAsync("is not planned yet");
        Assert.NotNull(Assert.Single(await served.Items("/api/bans"))["liftedAt"]);

        await browser.Visit($"#/run/{night[^36..]}/replan");
        await browser.Press("Remove");
        await browser.Press("+ Ban");
        await browser.Page.Locator("select[name=zone]").SelectOptionAsync("centre");
        await browser.Press("Preview");
        await browser.Shows("may not drive to or from zone centre");
    }

    private static Task<JsonNode> Add(Served served, object ban) => served.Send("/api/bans", ban, HttpStatusCode.Created);

    private static async Task<string> Causes(Served served, string date) =>
        string.Join(' ', (await served.Items($"/api/nights?date={date}")).Select(night => night["cause"]));

    private static async Task<string> Latest(Served served, string date) =>
        await served.Completed((await served.Items($"/api/nights?date={date}"))[0]["runId"]);

    private static async Task<List<JsonNode>> LegsAtTip(Served served, string run) =>
    [
        .. (await served.Items($"{run}/trucks")).SelectMany(truck => truck["legs"].AsArray())
            .Where(leg => (string)leg["from"] == "TIP" || (string)leg["to"] == "TIP"),
    ];

    private void Use(Workspace other)
    {
        workspace.Dispose();
        workspace = other;
    }
}
