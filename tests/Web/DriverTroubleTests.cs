using System.Net;
using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Plans;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;

namespace CwPipeline.Tests.Web;

/// <summary>Reports that need a dispatcher: how each raises its alert, shows on the board, and ends.</summary>
public class DriverTroubleTests
{
    private const string Truck = "SOUTH-A";

    private static readonly DateOnly Date = DateOnly.Parse(LiveDay.Date, null);

    [Fact]
    public async Task A_decline_stands_until_it_is_undone_or_the_orders_are_accepted_or_changed()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        await phone.Tap("accept");
        var decline = await phone.Tap("decline");

        Assert.Equal((false, false), ((bool)phone.Day["isAccepted"], (bool)phone.Day["hasAcceptedOthers"]));
        Assert.Contains("SOUTH-A declined the orders for 2026-03-03 at 08:00", Assert.Single(await Alerts(day, "orders-declined")));
        Assert.NotNull(Assert.Single((await day.Served.Json($"{day.Night}/board"))["toResolve"].AsArray())["declinedAt"]);
        await phone.Tap("undo", undoes: decline);
        Assert.True((bool)phone.Day["isAccepted"]);
        Assert.Empty(await Alerts(day, "orders-declined"));
        await phone.Tap("decline");
        await phone.Tap("accept");
        Assert.Empty(await Alerts(day, "orders-declined"));

        await phone.Tap("decline");
        var unrelated = await day.Replan(Breakdown("NORTH-D", "08:15"));
        Assert.Single(await Alerts(day, "orders-declined"));
        var changed = await day.Replan(new { at = "08:15", tonnages = new[] { new { site = "S2", tonnes = 15 } } }, unrelated);

        Assert.Empty(await Alerts(day, "orders-declined"));
        Assert.Null((await day.OnBoard(Truck, changed))["declinedAt"]);
        Assert.Equal((3, 3), ((int)(await phone.Poll())["revision"], (int)phone.Day["changedInRevision"]));
        Assert.Null((await (await Phone.Open(day.Served, await Phone.LinkOf(day.Served, changed, "NORTH-A"))).Poll())["changedInRevision"]);
    }

    [Fact]
    public async Task A_turning_away_and_a_delay_reach_the_board_and_the_replan_until_their_stop_is_marked()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        day.SetClock("08:45");
        await phone.Tap("load", 1, minutesAgo: 15);
        var late = await phone.Tap("late", 2, minutes: 40);
        await phone.Tap("turnedAway", 2);

        // The drop was to be done at 09:00.
        var (row, position) = (await day.OnBoard(Truck), await Position());
        Assert.Equal((true, "TIP", 40), ((bool)row["needsReplan"], (string)row["turnedAway"]["site"], (int)row["minutesLate"]));
        Assert.Empty((await day.Served.Json($"{day.Night}/board"))["breakdowns"].AsArray());
        Assert.Equal(new MarkedStop(2, DateTimeOffset.Parse("2026-03-03T09:40+08:00", null), IsLoad: false), position.Expected);
        Assert.Equal(2, position.TurnedAway.Leg);
        Assert.Contains("turned away from TIP at 08:45", Assert.Single(await Alerts(day, "truck-turned-away")));
        await phone.Tap("undo", undoes: late);
        Assert.Null((await day.OnBoard(Truck))["expected"]);

        var drop = await phone.Tap("drop", 2);
        Assert.Empty(await Alerts(day, "truck-turned-away"));
        Assert.Null((await Position()).TurnedAway);
        await phone.Tap("undo", undoes: drop);
        Assert.Single(await Alerts(day, "truck-turned-away"));
        await phone.Tap("undo", undoes: (string)phone.Day["turnedAway"]["id"]);
        Assert.Empty(await Alerts(day, "truck-turned-away"));

        const HttpStatusCode Refused = HttpStatusCode.UnprocessableEntity;
        await phone.Tap("late", 2, expected: Refused);
        await phone.Tap("late", 2, minutes: 721, expected: Refused);
        await phone.Tap("late", 8, minutes: 5, expected: Refused);
        await phone.Tap("turnedAway", 7, expected: Refused);
        await phone.Tap("revoke", expected: Refused);

        async Task<DriverPosition> Position() =>
            DriverLog.Of(await Orders(day), await day.Served.Get<DriverReportRepository>().On(Date)).Single(log => log.Truck == Truck).Position;
    }

    [Fact]
    public async Task Offline_marks_that_arrive_after_a_replan_are_reported_until_they_are_undone()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        day.SetClock("09:10");
        await phone.Tap("load", 1, minutesAgo: 40);
        var replan = await day.Replan(new { at = "09:15", breakdowns = new[] { new { truck = Truck, since = "09:05" } } });
        Assert.Empty(await Alerts(day, "marks-disagree"));

        var drop = await phone.Tap("drop", 2, minutesAgo: 10);

        var board = await day.Served.Json($"{replan}/board");
        var row = Assert.Single(board["toResolve"].AsArray());
        Assert.Equal((Truck, true, true), ((string)row["truck"], (bool)row["marksDisagree"], (bool)row["needsReplan"]));
        Assert.Equal(0, (double)board["tonnes"]["done"]);
        Assert.Contains("Replan 2026-03-03", Assert.Single(await Alerts(day, "marks-disagree")));
        await phone.Tap("undo", undoes: drop);
        Assert.Empty(await Alerts(day, "marks-disagree"));
    }

    [Fact]
    public async Task A_mark_that_is_undone_after_a_replan_read_it_is_reported_until_the_next_replan()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        day.SetClock("08:40");
        await phone.Tap("load", 1);
        var mistake = await phone.Tap("drop", 6);
        var replan = await day.Replan(Breakdown(Truck, "08:45"));
        Assert.Empty(await Alerts(day, "marks-disagree"));

        await phone.Tap("undo", undoes: mistake);

        Assert.Single(await Alerts(day, "marks-disagree"));
        Assert.True((bool)(await day.OnBoard(Truck, replan))["needsReplan"]);
        var mended = await day.Replan(Breakdown("NORTH-D", "08:45"), replan);
        Assert.Empty(await Alerts(day, "marks-disagree"));
        Assert.False((bool)(await day.OnBoard(Truck, mended))["needsReplan"]);
    }

    [Fact]
    public async Task A_breakdown_is_taken_back_once_and_only_by_its_own_id()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        var (load, breakdown) = (await phone.Tap("load", 1), await phone.Tap("breakdown"));

        await InTransaction(day, sql => DriverReportService.TakeBack(sql, Date, Truck, load));
        Assert.Single(await day.BreakdownAlerts());
        await InTransaction(day, sql => DriverReportService.TakeBack(sql, Date, Truck, breakdown));
        await InTransaction(day, sql => DriverReportService.TakeBack(sql, Date, Truck, breakdown));

        Assert.Empty(await day.BreakdownAlerts());
        Assert.Null((await phone.Poll())["breakdown"]);
        Assert.Equal(3, (await day.Served.Get<DriverReportRepository>().On(Date)).Count);
    }

    [Fact]
    public async Task A_breakdown_as_release_0_2_stored_it_keeps_its_one_alert_until_orders_obey_it()
    {
        await using var day = await LiveDay.Start();
        const string Json = """{"id":"a","truck":"SOUTH-A","kind":"Breakdown","at":"2026-03-03T00:00:00+00:00","digest":null,"task":null}""";
        await InTransaction(day, async sql =>
        {
            await sql.Execute(
                "INSERT INTO driver_reports VALUES (@Date, @key, 1, @Json, 0)",
                new { LiveDay.Date, key = DriverReportRepository.KeyOf(Truck), Json });
            await AlertRepository.Raise(
                sql, new Alert($"truck-broken-down/2026-03-03/{NameBasedId.Of("a/SOUTH-A")}", "truck-broken-down", Date, null, "old"));
        });

        var first = await day.Served.Get<CheckedDayCache>().Checked(Guid.Parse(day.Night[^36..]));

        await JudgeByFirstOrders();
        Assert.Equal(["old"], await day.BreakdownAlerts());

        // Any replan takes it in.
        await day.Replan(Breakdown("NORTH-D", "08:15"));
        Assert.Empty(await day.BreakdownAlerts());

        await JudgeByFirstOrders();
        Assert.Contains("reports a breakdown at 08:00", Assert.Single(await day.BreakdownAlerts()));

        Task JudgeByFirstOrders() =>
            InTransaction(day, sql => DriverAlerts.Update(sql, first.Scenario, first.Dispatch.Plan, Guid.Parse(day.Night[^36..])));
    }

    [Fact]
    public async Task The_board_counts_each_tonne_once_and_sees_what_another_process_writes_and_deletes()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        await phone.Tap("load", 1);
        await phone.Tap("drop", 2);
        Assert.Equal((105, 15, 0, 90, 0), await Tonnes());
        using var other = new Database(new SqliteEngine(day.Workspace.Data), TimeProvider.System);
        var load = DriverLog.Of(await Orders(day), []).Single(log => log.Truck == Truck).Tasks[2];

        await other.Write(async sql =>
        {
            await DriverReportRepository.Add(sql, Date, 3, new DriverReport("other", Truck, load.Kind, default) { Task = load });
            return true;
        });

        Assert.Equal((105, 15, 15, 75, 0), await Tonnes());
        await InTransaction(day, sql => DriverReportRepository.DeleteBefore(sql, Date.AddDays(1)));
        Assert.Equal((105, 0, 0, 105, 0), await Tonnes());
        var closed = await day.Replan(new { at = "08:00", closures = new[] { new { site = "S2" } } });
        Assert.Equal((60, 0, 0, 60, 45), await Tonnes(closed));

        async Task<(int, int, int, int, int)> Tonnes(string run = null) => (await day.Served.Json($"{run ?? day.Night}/board"))["tonnes"] is var sum
            ? ((int)sum["planned"], (int)sum["done"], (int)sum["onBoard"], (int)sum["toLoad"], (int)sum["unserved"])
            : default;
    }

    private static object Breakdown(string truck, string at) => new { at, breakdowns = new[] { new { truck } } };

    private static async Task<Plan> Orders(LiveDay day) =>
        (await day.Served.Get<CheckedDayCache>().Checked(Guid.Parse(day.Night[^36..]))).Dispatch.Plan;

    private static async Task<List<string>> Alerts(LiveDay day, string kind) =>
        [.. (await day.Served.Items("/api/alerts")).Where(alert => (string)alert["kind"] == kind).Select(alert => (string)alert["message"])];

    private static Task<bool> InTransaction(LiveDay day, Func<Sql, Task> work) => day.Served.Get<Database>().Write(async sql =>
    {
        await work(sql);
        return true;
    });
}
