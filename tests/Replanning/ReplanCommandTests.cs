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
