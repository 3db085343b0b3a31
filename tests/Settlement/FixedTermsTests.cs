using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using CwPipeline.Tests.Web;
using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>A date's scheme stays once its shift has begun, until an approver reprices it.</summary>
public class FixedTermsTests
{
    [Fact]
    public async Task Another_scheme_market_fee_or_road_moves_no_money_until_the_date_is_repriced()
    {
        using var town = new Weighbridge();
        var first = town.Tickets(Row("1", "09:00", "electric-1", "PLANT", "10"));
        (await town.Space.Do("settle", first)).Expect(ExitCode.Done);
        await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office");
        town.Space.Edit("settings.json", "{", """{ "marketFee": 6,""");
        town.Space.Edit("distances.csv", "S1,PLANT,20", "S1,PLANT,30");

        var again = await town.Space.Do("settle", first, town.Tickets(Row("2", "12:00", "electric-1", "PLANT", "10")), "--fees", town.Fees);

        Assert.Contains("W407", again.Expect(ExitCode.Done).Errors);
        Assert.Equal(["1 0.00", "1 0.00"], await town.Periods());

        string[] reprice = ["reprice", "--from", "2026-03-02", "--fees", town.Fees];
        string[] who = ["--by", "Fee office", "--reason", "The scheme was left out."];
        Assert.Contains("would change by 89.00", await town.Cw(reprice));
        Assert.Contains("and not by 44.50", (await town.Space.OnStore([.. reprice, "--confirm", "44.50", .. who])).Expect(ExitCode.BadInput).Errors);
        Assert.Equal(["1 0.00", "1 0.00"], await town.Periods());

        await town.Cw([.. reprice, "--confirm", "89", .. who]);
        Assert.Contains("nothing to reprice", (await town.Space.OnStore([.. reprice, "--confirm", "89", .. who])).Expect(ExitCode.BadInput).Errors);
        Assert.Equal(["1 0.00", "1 89.00"], await town.Periods());

        // Each load gains 10 t × 1 on the market fee, and 10 km × 0.35.
        await town.Cw([.. reprice, "--scenario", town.Space.Scenario, "--confirm", "27", .. who]);
        Assert.Equal(["58.00"], await town.Settle(town.Tickets(Row("3", "15:00", "electric-1", "PLANT", "10"))));
        Assert.Contains("a repricing by Fee office", await town.Cw("audit", "verify"));
    }

    [Fact]
    public async Task A_corrected_feed_keeps_the_scheme_and_may_raise_the_demand_but_takes_nothing_back()
    {
        using var workspace = Workspace.Hamlet();
        await using var served = await Served.Start(workspace);
        var night = await served.Night("2026-03-02", workspace.Demand);
        string[] tickets = [TicketHeader, .. Enumerable.Range(1, 8).Select(Load)];
        var counts = (await SettlementTests.Upload(served, "tickets", tickets))["counts"];
        var (each, fees) = ((decimal)counts["subsidy"] / 6, await served.Http.GetStringAsync($"{night}/files/fees.csv"));
        Assert.Equal((6, 2, true), ((int)counts["paid"], (int)counts["held"], each > 0));

        // Left to itself, a night for a plant that is next door would need no rebate.
        workspace.Edit("sites.csv", "30.61,104.17", "30.61,104.101");
        await workspace.OnStore("setup", "store", workspace.Scenario);
        var corrected = await served.Night("2026-03-02", workspace.Demand.Replace("60", "15", StringComparison.Ordinal));

        Assert.Equal(fees, await served.Http.GetStringAsync($"{corrected}/files/fees.csv"));
        Assert.Equal(0, await Change(tickets));
        Assert.Equal(0, await Change(TicketHeader, Load(9)));

        await served.Night("2026-03-02", workspace.Demand.Replace("60", "120", StringComparison.Ordinal));
        Assert.Equal(3 * each, await Change(tickets));
        Assert.Equal(0, await Change(tickets));
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);

        async Task<decimal> Change(params string[] lines) => (decimal)(await SettlementTests.Upload(served, "tickets", lines))["counts"]["subsidy"];

        static string Load(int number) => Row($"{number}", $"{8 + number:00}:00", "diesel-1", "PLANT", load: "S1,");
    }

    [Theory]
    [InlineData("S1,soil,45", "S1,brick,50", "10", "soil", "1 44.50")]
    [InlineData("S1,soil,2", "S1,soil,12", "2", "soil", "1 14.50")]
    [InlineData("S1,mixed,45", "S1,mixed,45\n2026-03-02,S1,clay,20", "10", "clay", "2 89.00")]
    public async Task Other_materials_or_tonnes_in_a_corrected_feed_change_no_payment(
        string first, string corrected, string tonnes, string material, string total)
    {
        using var town = new Weighbridge();
        town.Space.Edit("demand.csv", "S1,soil,45", first);
        await town.Settle(town.Tickets(Row("1", "09:00", "electric-1", "PLANT", tonnes, $"S1,{material}")));

        town.Space.Edit("demand.csv", first, corrected);
        await town.Settle(town.Tickets(Row("2", "12:00", "electric-1", "PLANT", tonnes, $"S1,{material}")));

        Assert.Equal([total], await town.Periods());
        await town.Cw("audit", "verify");
    }

    [Fact]
    public async Task A_late_approval_begins_after_the_dates_that_have_tickets_and_an_approver_can_reprice_those()
    {
        using var workspace = Workspace.Hamlet();
        await using var served = await Served.Start(workspace, ("Cw:Approval", "manual"));
        var night = await served.Night("2026-03-02", workspace.Demand);
        string[] tickets = [TicketHeader, Row("1", "2026-03-04 09:00", "diesel-1", "PLANT", load: "S1,")];
        await SettlementTests.Upload(served, "tickets", tickets);

        var ruling = await served.Send($"{night}/ruling", new { approve = true, reason = "Late.", name = "Fee office" }, HttpStatusCode.OK);
        await SettlementTests.Upload(served, "tickets", tickets);

        Assert.Equal("2026-03-05", (string)ruling["inForceFrom"]);
        Assert.Equal(0, await Subsidy());

        var order = new JsonObject { ["from"] = "2026-03-04", ["until"] = "2026-03-04", ["schemeOf"] = "2026-03-05" };
        var sum = (decimal)(await served.Send("/api/repricings", order, HttpStatusCode.OK))["subsidyChange"];
        Assert.Equal((true, 0), (sum > 0, await Subsidy()));
        (order["confirm"], order["reason"], order["name"]) = (sum, "The council backdated it.", "Fee office");
        await served.Send("/api/repricings", order, HttpStatusCode.OK);
        await served.Send("/api/repricings", order, HttpStatusCode.Conflict);

        Assert.Equal(sum, await Subsidy());
        Assert.True((bool)(await served.Json("/api/scheme?date=2026-03-04"))["isOwnToDate"]);
        var row = (await served.Items("/api/decisions"))[0];
        Assert.Equal(("repricing", sum), ((string)row["kind"], (decimal)row["subsidy"]));

        async Task<decimal> Subsidy() => (decimal)(await served.Json("/api/statements"))["total"]["subsidy"];
    }
}
