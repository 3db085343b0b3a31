using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using CwPipeline.Domain.Schemes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Web;

public sealed class ApprovalTests : IDisposable
{
    private static readonly object Yes = new { approve = true, reason = "Within the budget.", name = "Fee office" };

    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Orders_follow_the_scheme_in_force_until_a_named_person_approves_with_a_reason()
    {
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        var run = await served.Night("2150-01-01", workspace.Demand);
        Assert.Equal((0, "proposed"), (await Subsidy(served, run), (string)(await served.Json($"{run}/scheme"))["status"]));
        Assert.Equal("approval-wanted", (string)Assert.Single(await served.Items("/api/alerts"))["kind"]);
        await served.Send($"{run}/ruling", new { approve = true, reason = "Because." }, HttpStatusCode.UnprocessableEntity);
        await served.Send($"{run}/ruling", new { approve = true, reason = " ", name = "Fee office" }, HttpStatusCode.UnprocessableEntity);

        var reissue = await served.Completed((await served.Send($"{run}/ruling", Yes, HttpStatusCode.OK))["reissueRunId"]);

        Assert.True(await Subsidy(served, reissue) > 0);
        Assert.Empty(await served.Items("/api/alerts"));
        await served.Send($"{run}/ruling", Yes, HttpStatusCode.Conflict);
        Assert.Contains("Approved by Fee office: Within the budget.", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
        (await workspace.OnStore("audit", "export", "2", "--out", workspace.PathOf("ruling.zip"))).Expect(ExitCode.Done);
        Assert.Contains("Approved by", (await Workspace.Cw("audit", "verify", workspace.PathOf("ruling.zip"))).Expect(ExitCode.Done).Output);

        // The same design again is no new scheme.
        var next = await served.Night("2150-01-02", workspace.Demand);
        Assert.Equal("designed", (string)(await served.Json($"{next}/scheme"))["status"]);
    }

    [Fact]
    public async Task A_rejected_or_lapsed_scheme_never_comes_into_force_and_a_late_approval_waits_for_the_next_day()
    {
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        var rejected = await served.Night("2025-03-01", workspace.Demand);
        await served.Send($"{rejected}/ruling", new { approve = false, reason = "No money.", name = "Fee office" }, HttpStatusCode.OK);
        var (lapsed, late) = (await served.Night("2025-03-02", workspace.Demand), await served.Night("2025-03-03", workspace.Demand));

        await served.Send($"{lapsed}/ruling", Yes, HttpStatusCode.Conflict);
        var ruling = await served.Send($"{late}/ruling", Yes, HttpStatusCode.OK);

        Assert.Equal(("2025-03-04", null), ((string)ruling["inForceFrom"], ruling["reissueRunId"]));
        Assert.Null((await served.Json("/api/scheme?date=2025-03-03"))["runId"]);
        Assert.Equal("2025-03-03", (string)(await served.Json("/api/scheme?date=2025-03-04"))["designedFor"]);
        Assert.Equal(
            "approved proposal proposal rejected proposal", string.Join(' ', (await served.Items("/api/decisions")).Select(row => row["kind"])));

        // Another tonnage, so that the design may differ while the orders still follow the approved scheme.
        Assert.True(await Subsidy(served, await served.Night("2025-03-04", workspace.Demand.Replace(",60", ",150", StringComparison.Ordinal))) > 0);
    }

    [Fact]
    public async Task A_proposal_is_listed_at_its_own_cost_and_once_approved_is_upcoming_until_its_day()
    {
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        var run = await served.Night("2150-01-01", workspace.Demand);
        var own = (await served.Json($"{run}/scheme"))["sheet"]["effect"]["orders"];
        await served.Completed((await served.Send($"{run}/ruling", Yes, HttpStatusCode.OK))["reissueRunId"]);

        var (rows, today) = (await served.Items("/api/decisions"), await served.Json("/api/scheme"));

        Assert.True((double)own["subsidy"] > 0);
        Assert.All([rows[2], rows[1]["answers"], rows[0]["orders"]], row =>
            Assert.Equal($"{own["pollution"]} {own["subsidy"]}", $"{row["pollution"]} {row["subsidy"]}"));
        Assert.Equal((0, 1), ((double)rows[2]["orders"]["subsidy"], (int)rows[1]["answers"]["number"]));
        Assert.Contains($"decision 1, designed, subsidy {(double)own["subsidy"]:0}", (await workspace.OnStore("audit", "list")).Output);
        Assert.Equal((null, "2150-01-01"), (today["runId"], (string)Assert.Single(today["upcoming"].AsArray())["from"]));
        Assert.Null((await served.Json($"{run}/scheme"))["replacedBy"]);
        Assert.Matches("Tonnes<th[^>]*>Rebates", await served.Http.GetStringAsync($"{run}/report"));
    }

    [Fact]
    public async Task A_proposal_has_its_alert_only_while_it_can_be_answered()
    {
        Guid first;
        await using (var served = await Served.Start(workspace, ("Cw:Approval", "manual")))
        {
            first = Guid.Parse((await served.Night("2150-01-02", workspace.Demand))[^36..]);

            // An earlier date's proposal has lapsed before it is made.
            var earlier = await served.Night("2150-01-01", workspace.Demand);
            Assert.Equal("lapsed", (string)(await served.Json($"{earlier}/scheme"))["status"]);
            Assert.Equal([first], await Alerted(served));
        }

        await using var held = await Served.Start(workspace, new TaskCompletionSource().Task, ("Cw:Approval", "manual"));
        await Lapses(async () =>
        {
            await held.Post(workspace.Demand.Replace("2026-03-02", "2150-01-03", StringComparison.Ordinal));
            await held.Send("/api/nights/2150-01-03/run", null, HttpStatusCode.Accepted);
        });
        await Lapses(() => held.Http.PostAsJsonAsync("/api/bans", new { date = "2150-01-02", hours = "10:30-11:00" }));

        async Task Lapses(Func<Task> startAnother)
        {
            await startAnother();
            Assert.Equal("lapsed", (string)(await held.Json($"/api/runs/{first}/scheme"))["status"]);
            Assert.Empty(await Alerted(held));

            await held.Get<RunCoordinator>().Cancel(Assert.Single(await held.Get<RunRepository>().Running()).Id);
            await Wait.Until("the proposal is open again", async () => await Alerted(held) is [var run] && run == first);
        }

        static async Task<Guid[]> Alerted(Served served) =>
            [.. (await served.Items("/api/alerts")).Where(alert => (string)alert["kind"] == "approval-wanted").Select(alert => (Guid)alert["runId"])];
    }

    [Theory]
    [InlineData("manual")]
    [InlineData("automatic")]
    public async Task Fees_that_a_day_does_not_use_carry_forward(string approval)
    {
        await using var served = await Served.Start(workspace, ("Cw:Approval", approval));
        var first = await served.Night("2025-03-01", workspace.Demand);
        await ApproveIfAsked(first);
        var agreed = await Fees("2025-03-02");
        Assert.Contains(agreed, fee => fee.PerTonne != 5);

        var holiday = await served.Night("2025-03-02", "date,site,tonnes\n2026-03-02,S1,0\n");

        Assert.Equal(agreed, await Fees("2025-03-02"));
        Assert.Equal(agreed.Length + 1, (await served.Http.GetStringAsync($"{holiday}/files/fees.csv")).Trim().Split('\n').Length);
        Assert.Empty(await served.Items("/api/alerts"));

        await ApproveIfAsked(await served.Night("2025-03-03", "date,site,material,tonnes\n2026-03-02,S1,soil,60\n"));

        Assert.Equal(agreed, (await Fees("2025-03-04")).Where(fee => fee.Material != "soil"));
        Assert.Contains(await Fees("2025-03-04"), fee => fee is { Material: "soil", PerTonne: not 5 });
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);

        Task ApproveIfAsked(string run) => approval == "manual" ? served.Send($"{run}/ruling", Yes, HttpStatusCode.OK) : Task.CompletedTask;

        async Task<Fee[]> Fees(string date) =>
            (await served.Json($"/api/scheme?date={date}"))["scheme"]["fees"].Deserialize<Fee[]>(JsonSerializerOptions.Web);
    }

    [Fact]
    public async Task A_night_that_is_retried_from_a_shell_still_needs_approval()
    {
        Guid cancelled;
        await using (var served = await Served.Start(workspace, new TaskCompletionSource().Task, ("Cw:Approval", "manual")))
        {
            await served.Post(workspace.Demand.Replace("2026-03-02", "2025-03-01", StringComparison.Ordinal));
            await Wait.Until("the night has begun", async () => await served.Get<RunRepository>().All() is [_]);
            cancelled = (await served.Get<RunRepository>().All())[0].Id;
            await served.Get<RunCoordinator>().Cancel(cancelled);
        }

        var retried = await workspace.OnStore("runs", "retry", $"{cancelled}");

        Assert.Contains("A new scheme is proposed", retried.Expect(ExitCode.Done).Output);
    }

    [Fact]
    public async Task A_changed_ruling_fails_verification_in_the_api_and_on_the_command_line()
    {
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        await served.Send($"{await served.Night("2025-03-01", workspace.Demand)}/ruling", Yes, HttpStatusCode.OK);

        await served.Get<Database>().Write(
            sql => sql.Execute("UPDATE documents SET body = replace(body, 'Fee office', 'Nobody') WHERE kind = 'Ruling'"));

        var verdict = await served.Send("/api/decisions/2/verification", null, HttpStatusCode.OK);
        Assert.False((bool)verdict["isSound"]);
        Assert.Contains("has been changed", (string)verdict["faults"][0]);
        Assert.Equal("damaged", (string)(await served.Items("/api/decisions"))[0]["kind"]);
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed);
    }

    private static async Task<double> Subsidy(Served served, string run) => (double)(await served.Json($"{run}/summary"))["subsidy"];
}
