using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Nights.Drivers;
using CwPipeline.Nights.Retention;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;

namespace CwPipeline.Tests.Web;

/// <summary>From drivers' taps to the board, the replan and the next day, through the API.</summary>
public class DriverReportTests
{
    private const string Truck = "SOUTH-A";

    private static readonly DateOnly Date = DateOnly.Parse(LiveDay.Date, null);

    [Fact]
    public async Task The_board_shows_acceptance_delays_and_tonnes_and_counts_a_repeated_tap_once()
    {
        await using var day = await LiveDay.Start();
        var (phone, secondPhone) = (await day.PhoneOf(Truck), await day.PhoneOf(Truck));
        Assert.Equal((true, null), Row(await day.OnBoard(Truck)));
        await phone.Tap("accept");
        Assert.Equal((false, 0), Row(await day.OnBoard(Truck)));

        // The load was due at 08:30. It is marked at 08:55, and reaches the server at 09:05.
        day.SetClock("09:05");
        Assert.Equal((false, 35), Row(await day.OnBoard(Truck)));
        await phone.Tap("load", 1, minutesAgo: 10);
        Assert.Equal((false, 25), Row(await day.OnBoard(Truck)));
        Assert.Equal([Truck], await Trucks("late=true"));
        Assert.Equal(["NORTH-A", "NORTH-B"], await Trucks("accepted=false"));

        var drop = await phone.Tap("drop", 2);
        await phone.Tap("drop", 2, id: drop);
        await secondPhone.Tap("drop", 2);

        Assert.Equal(4, (await day.Served.Get<DriverReportRepository>().On(Date)).Count);
        Assert.Equal((false, 5), Row(await day.OnBoard(Truck)));
        Assert.Equal("""{"planned":45,"due":15,"done":15}""", await TonnesAt("S2"));
        await phone.Tap("undo", undoes: drop);
        await phone.Tap("drop", 2, id: drop);
        Assert.Equal("""{"planned":45,"due":15,"done":0}""", await TonnesAt("S2"));

        static (bool, int?) Row(JsonNode truck) => ((bool)truck["mustAccept"], (int?)truck["minutesLate"]);

        async Task<IEnumerable<string>> Trucks(string query) =>
            (await day.Served.Json($"{day.Night}/board?{query}"))["trucks"]["items"].AsArray().Select(truck => (string)truck["truck"]);

        async Task<string> TonnesAt(string site) =>
            (await day.Served.Json($"{day.Night}/board"))["sites"].AsArray().Single(row => (string)row["site"] == site)["tonnes"].ToJsonString();
    }

    [Fact]
    public async Task A_broken_trucks_load_is_planned_again_and_only_changed_orders_must_be_accepted_again()
    {
        await using var day = await LiveDay.Start();
        var (phone, other) = (await day.PhoneOf(Truck), await day.PhoneOf("NORTH-A"));
        await other.Tap("accept");
        await phone.Tap("undo", undoes: await phone.Tap("breakdown"));
        Assert.Empty(await day.BreakdownAlerts());
        day.SetClock("08:50");
        await phone.Tap("load", 1, minutesAgo: 20);
        var breakdown = await phone.Tap("breakdown");
        await phone.Tap("breakdown");

        Assert.Contains("SOUTH-A reports a breakdown at 08:50", Assert.Single(await day.BreakdownAlerts()));
        Assert.True((bool)(await day.OnBoard(Truck))["needsReplan"]);

        // Any replan obeys the report, though it is about something else.
        var replan = await day.Replan(new { at = "09:00", closures = new[] { new { site = "PLANT" } } });

        Assert.Empty(await day.BreakdownAlerts());
        Assert.False((bool)(await day.OnBoard(Truck, replan))["needsReplan"]);
        Assert.Single((await phone.Poll())["orders"]["legs"].AsArray());
        Assert.Equal(45, (await day.Served.Items($"{replan}/trucks?fleet=south")).SelectMany(truck => truck["legs"].AsArray())
            .Sum(leg => (double)leg["tonnes"]));
        Assert.True((bool)(await other.Poll())["isAccepted"]);
        await phone.Tap("undo", undoes: breakdown, expected: HttpStatusCode.Conflict);
        (await day.Workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task A_late_truck_is_replanned_from_where_it_is_but_not_by_another_carrier()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        await phone.Tap("accept");
        day.SetClock("09:25");
        await phone.Tap("load", 1);
        var tokens = day.Served.Get<TokenRepository>();
        day.Served.Http.DefaultRequestHeaders.Authorization = new("Bearer", await tokens.Add("North", [AccessRole.Dispatcher], "North Haulage"));
        var byNorth = await day.Replan(new { at = "09:30", breakdowns = new[] { new { truck = "NORTH-D" } } });
        day.Served.Http.DefaultRequestHeaders.Authorization = new("Bearer", await tokens.Add("City", [AccessRole.Dispatcher]));
        Assert.True((bool)(await phone.Poll())["isAccepted"]);

        var replan = await day.Replan(new { at = "09:30" }, byNorth);

        var disruptions = await day.Served.Http.GetStringAsync($"{replan}/files/disruptions.csv");
        Assert.Contains("progress,SOUTH-A,,,,2026-03-03T10:00:00+08:00,,,2", disruptions);

        // The phone has not heard of the replan, so this accepts orders that no longer hold.
        await phone.Tap("accept");
        Assert.Equal((false, true), ((bool)phone.Day["isAccepted"], (bool)phone.Day["hasAcceptedOthers"]));
        Assert.NotNull(phone.Day["tasks"][0]["done"]);
        await phone.Tap("accept");
        Assert.False((bool)(await day.OnBoard(Truck, replan))["mustAccept"]);
        (await day.Workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task A_wrong_report_is_refused_and_a_link_ends_six_hours_after_its_shift()
    {
        await using var day = await LiveDay.Start();
        var (phone, other) = (await day.PhoneOf(Truck), await day.PhoneOf("NORTH-A"));
        const HttpStatusCode Refused = HttpStatusCode.UnprocessableEntity;

        await phone.Tap("drop", 1, expected: Refused);
        await phone.Tap("load", expected: Refused);
        await phone.Tap("accept", id: "a b", expected: Refused);
        await phone.Tap("accept", minutesAgo: 10_000, expected: Refused);
        await phone.Tap("undo", undoes: await other.Tap("load", 1), expected: Refused);
        await phone.Tap("load", 1, minutesAgo: 90, expected: HttpStatusCode.Conflict);
        await phone.Tap("fly", expected: HttpStatusCode.BadRequest);
        phone.Day["runId"] = (await day.Served.Night("2026-03-04", SharedHamlet.Demand))[^36..];
        await phone.Tap("accept", expected: Refused);

        await FillDay(day, "NORTH-B");
        await (await day.PhoneOf("NORTH-B")).Tap("accept", expected: HttpStatusCode.Conflict);
        await day.Served.Send($"{day.Night}/driver-links/revocations", new { truck = "NORTH-B" }, HttpStatusCode.OK);
        await (await day.PhoneOf("NORTH-B")).Tap("accept");

        day.SetClock("17:10");
        await phone.Poll();
        day.SetClock("17:15");
        await phone.Poll(HttpStatusCode.Gone);
        await phone.Tap("accept", expected: HttpStatusCode.Gone);
        Assert.Empty(await day.Served.Items($"{day.Night}/driver-links"));
        Assert.Empty(await day.Served.Get<DriverReportRepository>().Of(new DriverLink(Date, Truck)));

        static Task FillDay(LiveDay day, string truck) => day.Served.Get<Database>().Write(async sql =>
        {
            for (var number = 1; number <= DriverReportService.MaxReportsPerDay; number++)
            {
                await DriverReportRepository.Add(sql, Date, number, new DriverReport($"{number}", truck, ReportKind.Accept, default));
            }

            return true;
        });
    }

    [Fact]
    public async Task A_poll_with_no_news_is_a_304_that_still_gives_the_time()
    {
        await using var day = await LiveDay.Start();
        var (phone, other) = (await day.PhoneOf(Truck), await day.PhoneOf("NORTH-A"));
        var tag = (await Poll(null)).Headers.ETag;
        await other.Tap("accept");
        day.SetClock("08:10");

        var quiet = await Poll(tag);

        Assert.Equal(HttpStatusCode.NotModified, quiet.StatusCode);
        Assert.StartsWith("2026-03-03T00:10", quiet.Headers.GetValues("Cw-Now").Single());
        await phone.Tap("accept");
        var tapped = await Poll(tag);
        Assert.Equal(HttpStatusCode.OK, tapped.StatusCode);
        await day.Replan(new { at = "08:15", breakdowns = new[] { new { truck = Truck } } });
        var replanned = await Poll(tapped.Headers.ETag);
        Assert.Equal(HttpStatusCode.OK, replanned.StatusCode);
        day.SetClock("17:15");
        Assert.Equal(HttpStatusCode.Gone, (await Poll(replanned.Headers.ETag)).StatusCode);

        Task<HttpResponseMessage> Poll(EntityTagHeaderValue known) => phone.Send(HttpMethod.Get, "/api/driver/day", tag: known);
    }

    [Fact]
    public async Task Each_sheet_of_a_night_carries_its_revision_and_a_replaced_one_says_so()
    {
        await using var day = await LiveDay.Start();
        Assert.DoesNotContain("replaced", await Sheets($"{day.Night}/order-sheets"));

        var replan = await day.Replan(new { at = "08:15", breakdowns = new[] { new { truck = "NORTH-D" } } });

        var (old, current) = (await Sheets($"{day.Night}/order-sheets"), await Sheets($"{replan}/order-sheets"));
        Assert.Equal((3, 3), (Regex.Count(old, "2026-03-03 · revision 1 ·"), Regex.Count(old, "have been replaced by revision 2")));
        Assert.Equal((3, 0), (Regex.Count(current, "2026-03-03 · revision 2 ·"), Regex.Count(current, "replaced")));
        Assert.Equal(3, Regex.Count(await Sheets($"{replan}/files/order-sheets.html"), "revision 2"));

        async Task<string> Sheets(string path) => WebUtility.HtmlDecode(await day.Served.Http.GetStringAsync(path));
    }

    [Theory]
    [InlineData("drivers", 75)]
    [InlineData("orders", 45)]
    public async Task Carry_over_can_count_what_drivers_left(string source, double tonnes)
    {
        await using var day = await LiveDay.Start(
            workspace => workspace.Edit("settings.json", "{", "{ \"carryOver\": true,"), ("Cw:CarryOverFrom", source));
        var phone = await day.PhoneOf(Truck);
        await phone.Tap("drop", 2);
        await phone.Tap("load", 3);
        day.SetClock("12:00");

        var next = await day.Served.Night("2026-03-04", SharedHamlet.Demand);

        // The north's drivers marked nothing, so their orders count.
        var demand = (await day.Served.Items($"{next}/sites")).ToDictionary(site => (string)site["id"], site => site["demand"].AsArray());
        Assert.Equal((60, tonnes), ((double)demand["S1"][0]["tonnes"], (double)demand["S2"][0]["tonnes"]));
    }

    [Fact]
    public async Task Links_and_reports_survive_a_backup_and_old_reports_are_pruned()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf(Truck);
        await phone.Tap("accept");
        using var elsewhere = new Workspace();
        var (link, backup) = (new DriverLink(Date, Truck), elsewhere.PathOf("backup.db"));

        (await day.Workspace.OnStore("backup", "--out", backup)).Expect(ExitCode.Done);
        (await elsewhere.OnStore("restore", backup)).Expect(ExitCode.Done);

        await using var restored = new TestProcess(new() { Data = elsewhere.Data }, new());
        Assert.Equal(link, await new DriverLinkSigner(restored.Get<Database>()).Verify(phone.Token));
        Assert.Single(await restored.Get<DriverReportRepository>().Of(link));
        foreach (var (today, kept) in new[] { ("2026-03-10", 1), ("2026-03-13", 0) })
        {
            day.SetClock("12:00", today);
            Assert.NotNull(await day.Served.Get<RetentionService>().Prune(TimeSpan.FromDays(7)));
            Assert.Equal(kept, (await day.Served.Get<DriverReportRepository>().Of(link)).Count);
        }
    }

    [Theory]
    [InlineData(30.6, 104.1, "Asia/Shanghai", null, "uri.amap.com/navigation?to=104.102539,30.597578,A%26B%20%20gate&")]
    [InlineData(30.6, 104.1, "Asia/Shanghai", "google", "google.com/maps/dir/?api=1&destination=30.597578%2C104.102539&")]
    [InlineData(37.5, 127, "Asia/Seoul", null, "google.com/maps/dir/?api=1&destination=37.500000%2C127.000000&")]
    [InlineData(51.5, -0.1, "Asia/Shanghai", null, "google.com/maps/dir/?api=1&destination=51.500000%2C-0.100000&")]
    public void Navigation_uses_gcj02_only_in_mainland_china(double latitude, double longitude, string zone, string map, string expected)
    {
        var site = new Site("S", SiteKind.Production, 1) { Name = "A&B, gate", Location = new(latitude, longitude) };

        Assert.Contains(expected, NavigationLink.To(site, zone, map));
    }
}
