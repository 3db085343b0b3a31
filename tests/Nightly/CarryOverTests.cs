using System.Net;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Nightly;

public sealed class CarryOverTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Little();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task What_a_night_leaves_is_added_to_the_next_once()
    {
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15, "carryOver": true }""");
        File.WriteAllText(workspace.Input("sites.csv"), File.ReadAllText(workspace.Input("sites.csv"))
            .Replace("pollution_per_tonne", "daily_limit_t").Replace(",0.2", ",30").Replace(",0.4", ",0"));
        await using var served = await Served.Start(workspace, ("Cw:DesignTime", "00:00:00"));

        // The facility takes 30 t a day. The second date comes last, when the third has taken what the first left.
        await served.Post("date,site,tonnes\n2025-03-01,S1,45\n2025-03-03,S1,10\n2025-03-04,S1,10\n");
        await served.Orders("2025-03-04");
        await served.Post("date,site,tonnes\n2025-03-02,S1,10\n");

        Assert.Contains("S1,mixed,15,intake limit", File.ReadAllText(Path.Combine(await served.Orders("2025-03-01"), "unserved.csv")));
        Assert.Contains("2025-03-03,S1,mixed,25", File.ReadAllText(Path.Combine(await served.Orders("2025-03-03"), "planned-demand.csv")));
        Assert.False(File.Exists(Path.Combine(await served.Orders("2025-03-04"), "planned-demand.csv")));
        Assert.False(File.Exists(Path.Combine(await served.Orders("2025-03-02"), "planned-demand.csv")));
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task A_date_cannot_be_planned_ahead_of_one_that_it_takes_over_from()
    {
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15, "carryOver": true }""");
        await using var served = await Served.Start(workspace, ("Cw:DesignTime", "00:00:00"));
        await served.Post("date,site,tonnes\n2150-03-01,S1,15\n2150-03-02,S1,15\n");

        var refusal = await served.Send("/api/nights/2150-03-02/run", null, HttpStatusCode.Conflict);

        Assert.Contains("2150-03-01 must be planned first", (string)refusal["detail"]);
        await served.Completed((await served.Send("/api/nights/2150-03-01/run", null, HttpStatusCode.Accepted))["runId"]);
        await served.Send("/api/nights/2150-03-02/run", null, HttpStatusCode.Accepted);
    }

    [Fact]
    public async Task A_feed_can_be_taken_without_its_bad_rows_with_an_alert()
    {
        workspace.Settings("""{ "skipBadRows": true }""");
        await using var served = await Served.Start(workspace);

        (await served.Post("date,site,tonnes\n2150-03-01,S1,45\n2150-03-01,S9,10\n")).EnsureSuccessStatusCode();

        Assert.Matches("rows-skipped(.|\n)*feed.csv, row 3: the site 'S9'", (await workspace.OnStore("alerts")).Output);
    }
}
