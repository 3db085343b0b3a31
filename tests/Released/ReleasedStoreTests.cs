using System.IO.Compression;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Released;

/// <summary>Each zipped store here was written by the release that it is named after, and must open in every later one.</summary>
public class ReleasedStoreTests
{
    /// <summary>Two nights under manual approval: the first approved and replanned, and the second rejected. Also a study and a token.</summary>
    [Fact]
    public async Task A_store_of_0_1_0_verifies_and_shows_its_days()
    {
        using var workspace = Workspace.Hamlet();
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Released", "0.1.0.zip"), workspace.Data);

        Assert.Contains("7 decisions is intact", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);

        Assert.Matches("Former clerk +auditor", (await workspace.OnStore("token")).Output);
        var token = (await workspace.OnStore("token", "add", "Auditor", "--role", "auditor")).Output.Trim();
        await using var served = await Served.Start(workspace);
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        var nights = await served.Items("/api/nights");
        Assert.Equal("feed replan approval feed", string.Join(' ', nights.Select(night => night["cause"])));
        Assert.Single(await served.Items($"/api/runs/{nights[1]["runId"]}/trucks?changed=true&search=diesel-1"));
        Assert.Equal("2150-01-01", (string)Assert.Single((await served.Json("/api/scheme"))["upcoming"].AsArray())["designedFor"]);

        // That replan's breakdown was only in its scenario. It joins the date's log, and so holds in what follows.
        var log = await served.Json("/api/nights/2150-01-01/log");
        Assert.Equal(
            "diesel-1", (string)Assert.Single(log["entries"].AsArray(), entry => (string)entry["kind"] == "breakdown")["disruption"]["subject"]);
        Assert.False((bool)log["needsPlanning"]);
        (await workspace.OnStore("replan", "--date", "2150-01-01", "--at", "10:00", "--slow", "1.1")).Expect(ExitCode.DemandUnmet);
        var latest = (await served.Items("/api/nights?date=2150-01-01"))[0]["runId"];
        Assert.Equal("breakdown slowdown",
            string.Join(' ', (await served.Json($"/api/runs/{latest}/summary"))["disruptions"].AsArray().Select(each => each["kind"])));
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    /// <summary>
    /// The sample's tickets with one released, closed by 0.2.0. Then, in the open period: a number that two sites share, a correction that
    /// awaits a ruling, a ticket marked void that 0.2.0 paid, and a fee that it rounded up together with its rebate.
    /// </summary>
    [Fact]
    public async Task A_ledger_of_0_2_0_keeps_its_sums_and_goes_on_under_todays_rules()
    {
        using var workspace = new Workspace("real-small");
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Released", "0.2.0-ledger.zip"), workspace.Data);
        var (tickets, periods) = (Path.Combine(AppContext.BaseDirectory, "Released", "0.2.0-ledger.csv"), await Cw("periods"));
        Assert.Matches(@"(?s)1 +2026-03-02 +2026-03-31 +7 +176.46 .*2 +2026-04-01 +2026-04-01 +3 +74.93", periods);

        (await workspace.Do("settle", Path.Combine(AppContext.BaseDirectory, "samples", "real-small", "settlement", "tickets.csv")))
            .Expect(ExitCode.Done);
        Assert.Equal(periods, await Cw("periods"));

        // The void is now read. The two that were held as duplicates must stay so, though their date is judged again.
        Assert.Contains("The subsidy changes by -30.00", (await workspace.Do("settle", tickets)).Expect(ExitCode.Done).Output);
        Assert.Contains("no longer paid: 3-2", await Cw("tickets", "release", "3-5", "--by", "Fee office", "--reason", "Weighed again."));
        await Cw("payments", "record", "--period", "1", "--facility", "P1", "--amount", "1", "--reference", "A", "--by", "Fee office");
        await Cw("periods", "close", "--until", "2026-04-30", "--by", "Fee office");

        Assert.Matches(
            @"(?s)7 loads priced again, for a subsidy of 176.46.*2 loads priced again, for a subsidy of 44.43", await Cw("audit", "verify"));

        async Task<string> Cw(params string[] arguments) => (await workspace.OnStore(arguments)).Expect(ExitCode.Done).Output;
    }

    /// <summary>
    /// Settled tickets in a closed period, a night with the rules of the road, an added ban and a driver's tap, and two tariffs, one approved.
    /// </summary>
    [Fact]
    public async Task A_store_of_0_2_0_verifies_and_shows_its_days_tariffs_and_ledger()
    {
        using var workspace = Workspace.Hamlet();
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Released", "0.2.0.zip"), workspace.Data);

        var audit = (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output;
        Assert.Contains("5 decisions is intact", audit);
        Assert.Contains("7 loads priced again, for a subsidy of 176.46", audit);

        var token = (await workspace.OnStore("token", "add", "Auditor", "--role", "auditor")).Output.Trim();
        await using var served = await Served.Start(workspace);
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        var nights = await served.Items("/api/nights");
        Assert.Equal(7, nights.Count);
        var board = await served.Json($"/api/runs/{nights[^1]["runId"]}/board");
        Assert.Equal(1, (int)board["truckCount"] - (int)board["notAccepted"]);
        Assert.Equal("lapsed approved", string.Join(' ', (await served.Items("/api/tariffs")).Select(tariff => tariff["status"])));
        Assert.Equal("11:30-12:00", (string)Assert.Single(await served.Items("/api/bans"))["hours"]);
        Assert.Equal(176.46m, (decimal)(await served.Json("/api/statements?from=2026-03-01&until=2026-03-31"))["total"]["subsidy"]);
    }
}
