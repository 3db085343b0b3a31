using System.Net;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Replanning;

public sealed class ReplanCommandTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Replans_follow_one_another_in_one_folder_and_verify_only_with_their_disruptions()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        var truck = File.ReadAllLines(workspace.Output("dispatch.csv"))[1].Split(',')[0];

        Assert.Contains($"{truck} broke down at 09:30", (await Replan("--at", "9:30", "--breakdown", truck)).Expect(ExitCode.Done).Output);
        Assert.Contains(truck, File.ReadAllText(workspace.Output("changes.csv")));
        Assert.Null(workspace.Summary["dispatch"]["profitBound"]);
        (await Replan("--at", "09:45", "--close", "TIP=09:45-10:00", "--close", "S1=10:00", "--tonnes", "S1=900:mixed")).Expect(ExitCode.DemandUnmet);

        Assert.Contains("closure: S1 has closed", File.ReadAllText(workspace.Output("unserved.csv")));
        var plain = (await Workspace.Cw("verify", workspace.Scenario, workspace.Output("dispatch.csv"))).Expect(ExitCode.CheckFailed).Output;
        Assert.Contains("add --disruptions", plain);
        var excused = await Workspace.Cw(
            "verify", workspace.Scenario, workspace.Output("dispatch.csv"), "--disruptions", workspace.Output("disruptions.csv"));
        Assert.Matches(@"^demand-met: S1 .*\nThe plan breaks 1 of", excused.Output.ReplaceLineEndings("\n"));

        (await workspace.Do("plan")).Expect(ExitCode.Done);
        Assert.False(File.Exists(workspace.Output("disruptions.csv")));
    }

    [Fact]
    public async Task A_replan_follows_the_scheme_that_the_plan_wrote_beside_its_orders()
    {
        var fees = Path.Combine(workspace.Scenario, "..", "given.csv");
        File.WriteAllText(fees, "facility,fleet,material,fee_per_tonne\nTIP,diesel,mixed,1\n");
        (await workspace.Do("plan", "--fees", fees)).Expect(ExitCode.Done);
        var subsidy = (double)workspace.Summary["dispatch"]["subsidy"];

        (await Replan("--at", "09:00", "--pin", "diesel-1")).Expect(ExitCode.Done);

        Assert.Equal((true, subsidy), (subsidy > 0, (double)workspace.Summary["dispatch"]["subsidy"]));
    }

    [Fact]
    public async Task Diversions_slow_roads_edits_and_withdrawals_are_read_back_from_their_files()
    {
        using var shared = SharedHamlet.Create();
        (await shared.Do("plan")).Expect(ExitCode.Done);
        string[][] steps =
        [
            ["--at", "08:00", "--swap", "SOUTH-A", "SOUTH-C"], ["--at", "08:35", "--close", "TIP"],
            ["--at", "09:00", "--slow", "2=09:30", "--late", "NORTH-A=20"], ["--at", "09:20", "--withdraw", "1", "--withdraw", "2"],
        ];

        foreach (var step in steps)
        {
            var replan = await shared.Do("replan", [shared.Output("dispatch.csv"), .. step]);
            var verdict =
                await Workspace.Cw("verify", shared.Scenario, shared.Output("dispatch.csv"), "--disruptions", shared.Output("disruptions.csv"));

            Assert.Contains("The orders haul", replan.Output);
            Assert.Matches(@"^(demand-met: .*\s+)*The plan (keeps all|breaks 1 of)", verdict.Output);
            Assert.Equal(step[2] == "--close", replan.Output.Contains("Call these first", StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task A_break_whose_window_the_clocks_skip_is_taken_in_the_hour_after()
    {
        using var sent = Workspace.AsSent("break-in-skipped-hour");

        (await sent.Do("plan")).Expect(ExitCode.Done);

        Assert.Matches("Break from 03:[0-3]0", File.ReadAllText(sent.Output("order-sheets.html")));
    }

    [Fact]
    public async Task A_ban_is_read_back_by_verify_and_by_the_next_replan_and_trucks_go_by_their_plates()
    {
        using var shared = SharedHamlet.Create();
        var (dispatch, disruptions) = (shared.Output("dispatch.csv"), shared.Output("disruptions.csv"));
        (await shared.Do("plan")).Expect(ExitCode.Done);
        Assert.Contains(",TIP,", File.ReadAllText(dispatch));
        Assert.DoesNotContain("NORTH-D", File.ReadAllText(dispatch));
        const string Ban = "hours=08:00-10:00,10:00-12:00, zone=centre,power=diesel";

        (await shared.Do("replan", dispatch, "--at", "08:00", "--ban", Ban)).Expect(ExitCode.Done);
        (await shared.Do("replan", dispatch, "--at", "08:15", "--breakdown", "north-a", "--breakdown", "NORTH-D")).Expect(ExitCode.Done);

        Assert.DoesNotMatch(",TIP,|NORTH-D|NORTH-X|north-", File.ReadAllText(dispatch));
        Assert.Contains(",centre,diesel,08:00-10:00 10:00-12:00", File.ReadAllText(disruptions));
        (await Workspace.Cw("verify", shared.Scenario, dispatch, "--disruptions", disruptions)).Expect(ExitCode.Done);
        var refused = (await shared.Do("replan", dispatch, "--at", "08:30", "--ban", Ban, "--breakdown", "NORTH-X")).Expect(ExitCode.BadInput);
        Assert.Contains("has been declared already", refused.Errors);
        Assert.Contains("NORTH-X is out of service on 2026-03-02", refused.Errors);

        File.WriteAllText(disruptions, File.ReadAllText(disruptions).Replace(",centre,", ",,", StringComparison.Ordinal));
        (await Workspace.Cw("verify", shared.Scenario, dispatch, "--disruptions", disruptions)).Expect(ExitCode.CheckFailed);
    }

    [Fact]
    public async Task An_undelivered_load_is_planned_again_and_read_back_by_verify()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        var (dispatch, disruptions) = (workspace.Output("dispatch.csv"), workspace.Output("disruptions.csv"));
        var load = File.ReadAllLines(dispatch)[2].Split(',');
        var at = $"{DateTimeOffset.Parse(load[5], null).AddMinutes(5):HH:mm}";

        var replanned = (await Replan("--at", at, "--undelivered", load[0])).Expect(ExitCode.Done);

        Assert.Contains($"do not count as delivered: {load[0]} (S1, 15 t).", replanned.Output);
        Assert.Single(File.ReadAllLines(dispatch), line => line.StartsWith(load[0], StringComparison.Ordinal));
        (await Workspace.Cw("verify", workspace.Scenario, dispatch, "--disruptions", disruptions)).Expect(ExitCode.Done);
        File.WriteAllLines(disruptions, File.ReadAllLines(disruptions).Where(line => !line.Contains(",progress,", StringComparison.Ordinal)));
        Assert.Contains("begun-legs", (await Workspace.Cw("verify", workspace.Scenario, dispatch, "--disruptions", disruptions)).Output);
    }

    [Fact]
    public async Task A_charger_can_close()
    {
        File.WriteAllText(workspace.Input("sites.csv"), """
            site,kind,lat,lon,trucks_per_interval,charge_kw
            YARD,depot,30.60,104.10,,
            S1,production,30.61,104.10,2,
            TIP,facility,30.62,104.10,2,
            PLUG,charger,30.615,104.10,1,200

            """);
        File.WriteAllText(workspace.Input("fleets.csv"), """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,battery_kwh,kwh_per_km_empty,kwh_per_km_loaded
            electric,electric,4,15,20,1000,10,20,2,3

            """);
        File.WriteAllText(workspace.Input("demand.csv"), "date,site,tonnes\n2026-03-02,S1,30\n");
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        Assert.Contains(",PLUG,", File.ReadAllText(workspace.Output("dispatch.csv")));

        (await Replan("--at", "08:00", "--close", "PLUG")).Expect(ExitCode.Done);

        Assert.DoesNotContain(",PLUG,", File.ReadAllText(workspace.Output("dispatch.csv")));
    }

    [Theory]
    [InlineData("--at 09:00", "give from 1 to")]
    [InlineData("--at noon --close TIP", "must be a time such as 11:30")]
    [InlineData("--at 11:00 --close TIP", "the shift ends at 11:00")]
    [InlineData("--at 09:00 --close TOP", "there is no site 'TOP'")]
    [InlineData("--at 09:00 --close YARD", "is a depot")]
    [InlineData("--at 09:00 --close TIP=10:00-09:30", "closes only at 10:00")]
    [InlineData("--at 09:00 --breakdown diesel-5", "there is no truck 'diesel-5'")]
    [InlineData("--at 09:00 --breakdown diesel-1 --breakdown diesel-1", "has broken down already")]
    [InlineData("--at 09:00 --breakdown diesel-1=09:10", "after the replan")]
    [InlineData("--at 09:00 --ban diesel", "must give any of hours, zone, fleet and power")]
    [InlineData("--at 09:00 --ban power=diesel,power=electric", "once each")]
    [InlineData("--at 09:00 --ban power=steam", "must be one of diesel, electric")]
    [InlineData("--at 09:00 --ban zone=centre", "no site lies in the zone 'centre'")]
    [InlineData("--at 09:00 --ban fleet=petrol,hours=9", "not a window")]
    [InlineData("--at 09:00 --tonnes TIP=10", "production or backfill")]
    [InlineData("--at 09:00 --tonnes S1=-10", "a plain number of tonnes")]
    [InlineData("--at 09:00 --tonnes S1=10:gold", "there is no material 'gold'")]
    public async Task A_wrong_report_is_refused_with_its_cause(string options, string complaint)
    {
        Directory.CreateDirectory(workspace.Out);
        File.WriteAllText(workspace.Output("dispatch.csv"), "truck,fleet,leg,from,to,depart,arrive,material,tonnes\n");

        Assert.Contains(complaint, (await Replan(options.Split(' '))).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task A_stored_night_gets_a_new_revision_that_is_audited_and_that_a_repeated_feed_leaves_alone()
    {
        await using var served = await Served.Start(workspace);
        var night = await served.Night("2150-01-01", workspace.Demand);

        var outcome = await workspace.OnStore("replan", "--date", "2150-01-01", "--at", "08:30", "--tonnes", "S1=75");

        Assert.Contains("It is revision 2 of 2150-01-01", outcome.Expect(ExitCode.Done).Output);
        await Wait.Until("it is written", () => File.Exists(Path.Combine(workspace.Data, "orders", "2150-01-01", "r2", "changes.csv")));
        Assert.Equal(
            HttpStatusCode.OK, (await served.Post(workspace.Demand.Replace("2026-03-02", "2150-01-01", StringComparison.Ordinal))).StatusCode);
        await served.Send($"{night}/replans", new { at = "09:00", closures = new[] { new { site = "TIP" } } }, HttpStatusCode.Conflict);
        var replan = (await served.Items("/api/nights"))[0]["runId"];
        var demand = Assert.Single((await served.Json($"/api/runs/{replan}/changes?against={night[^36..]}"))["demand"].AsArray());
        Assert.Equal((60, 75), ((int)demand["before"], (int)demand["after"]));
        Assert.Contains("2 decisions is intact", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
    }

    private Task<Outcome> Replan(params string[] options) => workspace.Do("replan", [workspace.Output("dispatch.csv"), .. options]);
}
