using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;
using static CwPipeline.Tests.Support.LiveDay;

namespace CwPipeline.Tests.Nightly;

/// <summary>Whatever is said of a date stands in every later revision, until it is withdrawn.</summary>
public class DayRecordTests
{
    private const string Truck = "SOUTH-A";

    private static readonly object Breaks = new { at = "now", breakdowns = new[] { new { truck = Truck } } };

    [Fact]
    public async Task A_feed_in_mid_shift_keeps_a_breakdown_a_closure_and_the_legs_that_have_begun()
    {
        await using var day = await Start();
        day.SetClock("08:20");
        var before = await day.Legs(
            await day.Replan(new { at = "now", breakdowns = new[] { new { truck = Truck } }, closures = new[] { new { site = "TIP" } } }));
        day.SetClock("08:50");

        (await day.Feed(61, 45)).EnsureSuccessStatusCode();

        var legs = await day.Legs(await day.Settled());
        Assert.Single(legs, each => each.Truck == Truck);
        Assert.DoesNotContain(legs, each => (string)each.Leg["to"] == "TIP");
        Assert.Equal(Begun(before, "09:00"), Begun(legs, "09:00"));
        Assert.Contains("drivers-to-call", await day.AlertKinds());
        Assert.Equal("feed orders breakdown closure orders feed orders", await Kinds(day));
        (await day.Workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task A_first_feed_that_comes_late_gives_no_orders_in_the_past()
    {
        await using var day = await Start();
        day.SetClock("09:05", "2026-03-04");

        await day.Feed(30, 15, date: "2026-03-04");

        var legs = await day.Legs(await day.Settled("2026-03-04"));
        Assert.Equal(45, legs.Sum(each => (double)each.Leg["tonnes"]));
        Assert.Empty(Begun(legs, "09:15"));
    }

    [Fact]
    public async Task A_night_that_is_still_running_when_its_shift_begins_gives_way_to_orders_from_now()
    {
        await using var day = await Start();
        day.SetClock("12:00");
        await day.Feed(30, 15, date: "2026-03-04");
        var neverSent = await day.Served.Get<DayPlanner>().CatchUp(new(2026, 3, 4), Prompt.Person);
        await day.Served.Get<Database>().Write(sql => sql.Execute("DELETE FROM steps WHERE state <> 'done'"));

        day.SetClock("09:05", "2026-03-04");

        Assert.Empty(Begun(await day.Legs(await day.Settled("2026-03-04")), "09:15"));
        Assert.Equal(RunState.Cancelled, (await day.Served.Get<RunRepository>().Get(neverSent.RunId)).State);
    }

    [Fact]
    public async Task A_preview_changes_nothing_and_is_published_once_exactly_as_it_was_shown()
    {
        await using var day = await Start();
        day.SetClock("08:35");
        var preview = await Preview(day, new { at = "now", closures = new[] { new { site = "TIP" } } });
        var rival = await Preview(day, Breaks);

        var first = (await day.Served.Items($"{preview}/calls"))[0];
        Assert.Equal(("PLANT", "08:45"), ((string)first["divertedTo"], ((string)first["by"])[11..16]));
        Assert.Equal((day.Night, "feed orders"), (await day.Settled(), await Kinds(day)));
        Assert.Equal(HttpStatusCode.Conflict, (await day.Served.Http.GetAsync($"{preview}/order-sheets")).StatusCode);

        var published =
            await day.Served.Completed((await day.Served.Send($"{preview}/publication?name=Desk", null, HttpStatusCode.Accepted))["runId"]);

        Assert.Equal(await day.Served.Http.GetStringAsync($"{preview}/files/dispatch.csv"),
            await day.Served.Http.GetStringAsync($"{published}/files/dispatch.csv"));
        await day.Served.Send($"{preview}/publication", null, HttpStatusCode.Conflict);
        await day.Served.Send($"{rival}/publication", null, HttpStatusCode.Conflict);
        await day.Served.Send($"{rival}/replans", Breaks, HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task A_preview_is_not_published_once_more_legs_have_begun_or_its_breakdown_is_taken_back()
    {
        await using var day = await Start();
        var phone = await day.PhoneOf(Truck);
        var report = await phone.Tap("breakdown");
        var preview = await Preview(day, new { at = "now" });

        await phone.Tap("undo", undoes: report);
        Assert.Contains(
            "taken the breakdown back", (string)(await day.Served.Send($"{preview}/publication", null, HttpStatusCode.Conflict))["detail"]);
        day.SetClock("09:00");
        Assert.Contains("more legs have begun", (string)(await day.Served.Send($"{preview}/publication", null, HttpStatusCode.Conflict))["detail"]);
    }

    [Fact]
    public async Task A_repaired_truck_works_again_and_its_drivers_report_goes_with_the_withdrawal()
    {
        await using var day =
            await Start(workspace => workspace.Edit("trucks.csv", "SOUTH-B,south,South driver B,\nSOUTH-C,south,South driver C,", ""));
        var phone = await day.PhoneOf(Truck);
        day.SetClock("08:20");
        await phone.Tap("breakdown");
        await day.Replan(new { at = "now" });
        day.SetClock("08:50");

        var output = (await day.Workspace.OnStore("log", "--date", Date)).Expect(ExitCode.Done).Output;
        Assert.Matches("1 +breakdown .* SOUTH-A broke down at 08:20", output);
        var answer = await (await day.Served.Http.DeleteAsync($"/api/nights/{Date}/log/1?name=Desk")).Content.ReadFromJsonAsync<JsonNode>();

        Assert.Equal("replan", (string)answer["effect"]);
        Assert.Contains(await day.Legs(await day.Settled()), each => each.Truck == Truck && (double)each.Leg["tonnes"] > 0);
        Assert.Null((await phone.Poll())["breakdown"]);
        Assert.Equal("unchanged",
            (string)(await (await day.Served.Http.DeleteAsync($"/api/nights/{Date}/log/1")).Content.ReadFromJsonAsync<JsonNode>())["effect"]);
        Assert.Equal(HttpStatusCode.NotFound, (await day.Served.Http.DeleteAsync("/api/nights/2026-03-09/log/1")).StatusCode);
    }

    [Fact]
    public async Task A_replan_from_a_mistyped_time_is_corrected_from_now()
    {
        await using var day = await Start();
        var wrong = await day.Replan(new { at = "10:30", breakdowns = new[] { new { truck = Truck } } });

        var right = await day.Replan(new { at = "08:15", withdrawn = (int[])[1], breakdowns = new[] { new { truck = Truck } } }, wrong);

        Assert.Single(await day.Legs(right), each => each.Truck == Truck);
        Assert.Equal(0, (double)(await day.Served.Json($"{right}/summary"))["unservedTonnes"]);
    }

    [Fact]
    public async Task A_replan_from_a_later_time_takes_in_a_reported_breakdown_from_now()
    {
        await using var day = await Start();
        day.SetClock("08:20");
        await (await day.PhoneOf(Truck)).Tap("breakdown");

        var replan = await day.Replan(new { at = "10:30", closures = new[] { new { site = "PLANT" } } });

        var orders = await day.Served.Get<CheckedDayCache>().Checked(Guid.Parse(replan[^36..]));
        Assert.Equal("08:30", orders.Clock(orders.Scenario.Replan.At));
        Assert.Single(await day.Legs(replan), each => each.Truck == Truck);
    }

    [Fact]
    public async Task A_feed_for_the_wrong_year_is_withdrawn_and_any_waiting_date_can_be_planned()
    {
        await using var day = await Start();
        await day.Feed(30, 15, date: "2072-03-04");
        await day.Feed(30, 15, date: "2026-03-06");
        Assert.Equal(Date, (string)(await day.Served.Items("/api/nights?current=true"))[0]["date"]);

        (await day.Workspace.OnStore("log", "withdraw", "--date", "2072-03-04", "--feed", "1")).Expect(ExitCode.Done);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await day.Served.Http.GetAsync("/api/nights/0001-01-01/log")).StatusCode);
        Assert.Equal("withdrawn", (string)(await day.Served.Items("/api/nights"))[0]["state"]);
        await day.Served.Send("/api/nights/2072-03-04/run", null, HttpStatusCode.NotFound);
        await day.Served.Completed((await day.Served.Send("/api/nights/2026-03-06/run", null, HttpStatusCode.Accepted))["runId"]);
    }

    [Fact]
    public async Task A_feed_that_drops_most_tonnes_asks_first_or_raises_an_alert_and_can_be_withdrawn()
    {
        await using var day = await Start(null, ("Cw:SettleTime", "00:00:00"));
        Assert.Equal(HttpStatusCode.PreconditionRequired, (await day.Feed(15, 15, query: "")).StatusCode);

        File.WriteAllText(Path.Combine(day.Workspace.Data, "inbox", "cut.csv"), $"date,site,tonnes\n{Date},S1,15\n");
        await Wait.Until("the feed is read", async () => (await day.AlertKinds()).Contains("feed-shrank"));
        Assert.Equal(15, (await day.Legs(await day.Settled())).Sum(each => (double)each.Leg["tonnes"]));

        (await day.Served.Http.DeleteAsync($"/api/nights/{Date}/feeds/2")).EnsureSuccessStatusCode();
        var summary = await day.Served.Json($"{await day.Settled()}/summary");
        Assert.Equal(105, (double)summary["hauledTonnes"] + (double)summary["unservedTonnes"]);
    }

    [Fact]
    public async Task A_dispatchers_tonnage_stands_until_a_feed_changes_that_site()
    {
        await using var day = await Start();
        await day.Replan(new { at = "now", tonnages = new[] { new { site = "S1", tonnes = 30 } } });

        await day.Feed(60, 30);
        Assert.Equal(60, (await day.Legs(await day.Settled())).Sum(each => (double)each.Leg["tonnes"]));
        await day.Feed(45, 30);
        Assert.Equal(75, (await day.Legs(await day.Settled())).Sum(each => (double)each.Leg["tonnes"]));
    }

    [Fact]
    public async Task A_truck_that_the_setup_takes_out_of_service_is_not_called_out_and_loses_its_orders()
    {
        await using var day = await Start();
        day.SetClock("08:20");
        day.Workspace.Edit("trucks.csv", "South driver B,", $"South driver B,{Date}");
        (await day.Workspace.OnStore("setup", "store", day.Workspace.Scenario)).Expect(ExitCode.Done);

        var legs = await day.Legs(await day.Replan(Breaks));
        Assert.Equal([Truck, "SOUTH-C"], legs.Select(each => each.Truck).Where(truck => truck[0] == 'S').Distinct());

        day.Workspace.Edit("trucks.csv", "South driver C,", $"South driver C,{Date}");
        (await day.Workspace.OnStore("setup", "store", day.Workspace.Scenario)).Expect(ExitCode.Done);
        await Wait.Until("the truck is taken out", async () => (await day.Legs(await day.Settled())).All(each => each.Truck != "SOUTH-C"));
    }

    [Fact]
    public async Task A_cancelled_replan_keeps_its_alert_and_its_facts_and_is_planned_again_on_request()
    {
        await using var day = await Start();
        await (await day.PhoneOf(Truck)).Tap("breakdown");
        var run = await day.Served.Get<RunRepository>().Get(Guid.Parse(day.Night[^36..]));
        var unsent = await day.Served.Get<ReplanService>().Start(run, DayChange.None("Desk"));

        await day.Served.Send($"/api/runs/{unsent.RunId}/cancellation", null, HttpStatusCode.NoContent);

        await Wait.Until("it is noticed", async () => (await day.AlertKinds()).Contains("orders-out-of-date"));
        Assert.Single(await day.BreakdownAlerts());
        await day.Served.Completed((await day.Served.Send($"/api/nights/{Date}/run", null, HttpStatusCode.Accepted))["runId"]);
        Assert.DoesNotContain(await day.AlertKinds(), kind => kind is "orders-out-of-date" or "truck-broken-down");
    }

    [Fact]
    public async Task A_mark_that_is_undone_after_a_replan_has_read_it_gives_its_loads_back()
    {
        await using var day = await Start();
        var phone = await day.PhoneOf(Truck);
        day.SetClock("08:20");
        var mistake = await phone.Tap("drop", 6);
        var wrong = await day.Replan(Breaks);
        await phone.Poll();

        await phone.Tap("undo", undoes: mistake);

        Assert.Contains("marks-disagree", await day.AlertKinds());
        var legs = await day.Legs(await day.Replan(new { at = "now" }, wrong));
        Assert.Equal(0, legs.Where(each => each.Truck == Truck).Sum(each => (double)each.Leg["tonnes"]));
        Assert.Equal(45, legs.Where(each => (string)each.Leg["from"] == "S2").Sum(each => (double)each.Leg["tonnes"]));
        Assert.DoesNotContain("marks-disagree", await day.AlertKinds());
    }

    [Fact]
    public async Task A_load_whose_mark_arrives_after_a_replan_is_not_hauled_twice()
    {
        await using var day = await Start();
        var offline = await day.PhoneOf(Truck);
        day.SetClock("08:50");
        var wrong = await day.Replan(new { at = "now", breakdowns = new[] { new { truck = Truck, since = "08:40" } } });

        await offline.Tap("drop", 2, minutesAgo: 11);

        Assert.Contains("marks-disagree", await day.AlertKinds());
        var loads = (await day.Legs(await day.Replan(new { at = "now" }, wrong)))
            .FindAll(each => (string)each.Leg["from"] == "S2" && (double)each.Leg["tonnes"] > 0);
        Assert.Equal((1, 3), (loads.Count(each => each.Truck == Truck), loads.Count));
        Assert.DoesNotContain("marks-disagree", await day.AlertKinds());
    }

    [Fact]
    public async Task An_edit_that_is_withdrawn_in_time_gives_both_trucks_their_orders_back()
    {
        await using var day = await Start();
        var edited = await day.Replan(new { at = "now", move = new { truck = Truck, leg = 6, to = "SOUTH-B" } });
        Assert.Contains(await day.Legs(edited), each => each.Truck == "SOUTH-B");

        var back = await day.Replan(new { at = "now", withdrawn = (int[])[1] }, edited);

        Assert.Equal(await day.Served.Http.GetStringAsync($"{day.Night}/files/dispatch.csv"),
            await day.Served.Http.GetStringAsync($"{back}/files/dispatch.csv"));
    }

    [Fact]
    public async Task A_ban_that_strands_trucks_says_so_and_lifting_it_brings_them_home()
    {
        await using var day = await Start();
        day.SetClock("08:20");
        await day.Served.Send("/api/bans", new { date = Date, hours = "all" }, HttpStatusCode.Created);
        Assert.NotEmpty((await day.Served.Json($"{await day.Settled()}/summary"))["stranded"].AsArray());
        Assert.Contains("trucks-stranded", await day.AlertKinds());

        day.SetClock("09:20");
        (await day.Served.Http.DeleteAsync("/api/bans/1")).EnsureSuccessStatusCode();

        Assert.Empty((await day.Served.Json($"{await day.Settled()}/summary"))["stranded"].AsArray());
        Assert.DoesNotContain("trucks-stranded", await day.AlertKinds());
    }

    [Fact]
    public async Task A_ban_on_the_small_hours_of_a_day_reaches_the_night_shift_of_the_day_before()
    {
        await using var day =
            await Start(workspace => workspace.Edit("settings.json", "\"shiftHours\"", "\"shiftStart\": \"22:30\", \"shiftHours\""));

        await day.Served.Send("/api/bans", new { date = "2026-03-04", hours = "00:00-06:00" }, HttpStatusCode.Created);

        var legs = await day.Legs(await day.Settled());
        Assert.NotEmpty(legs);
        Assert.All(legs, each => Assert.True((DateTimeOffset)each.Leg["arrive"] <= DateTimeOffset.Parse("2026-03-04T00:00+08:00", null)));
    }

    [Fact]
    public async Task Now_is_accepted_in_the_last_interval_of_the_shift()
    {
        await using var day = await Start();
        day.SetClock("11:10");

        Assert.Equal($"{Date}T11:10:00+08:00", (string)(await day.Served.Json($"{await day.Replan(Breaks)}/summary"))["replannedAt"]);
    }

    private static async Task<string> Preview(LiveDay day, object request) =>
        await day.Served.Completed((await day.Served.Send($"{day.Night}/previews", request, HttpStatusCode.Accepted))["runId"]);

    private static async Task<string> Kinds(LiveDay day) => string.Join(' ', (await day.Log())["entries"].AsArray().Select(entry => entry["kind"]));

    private static List<string> Begun(List<(string Truck, JsonNode Leg)> legs, string before) =>
    [
        .. legs.Where(each => string.CompareOrdinal(((string)each.Leg["depart"])[11..16], before) < 0)
            .Select(each => $"{each.Truck} {each.Leg["to"]} {each.Leg["depart"]} {each.Leg["arrive"]}"),
    ];
}
