using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Tests.Settlement;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;
using static CwPipeline.Tests.Settlement.Weighbridge;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class SettlementTests
{
    [Fact]
    public async Task Each_ticket_is_priced_by_its_own_day_and_compared_with_its_orders_and_traces()
    {
        using var workspace = Workspace.Hamlet();
        await using var served = await Served.Start(workspace, ("Cw:SettleTime", "00:00:00"));
        await served.Night("2026-03-02", workspace.Demand);
        var fee = (await served.Json("/api/scheme"))["scheme"]["fees"].AsArray().Single(each => (string)each["facility"] == "PLANT");
        var subsidy = Math.Round(15 * (5 - (decimal)fee["perTonne"]), 2, MidpointRounding.AwayFromZero);

        // The day before has no scheme. The setup then loses a site that these tickets name.
        workspace.Edit("sites.csv", "S1", "S2");
        await workspace.OnStore("setup", "store", workspace.Scenario);
        var counts = (await Upload(served, "tickets", TicketHeader, Plant("1", "2026-03-01 09:00"), Plant("2", "09:00")))["counts"];
        File.WriteAllLines(Path.Combine(workspace.Data, "inbox", "tickets", "plant.csv"), [TicketHeader, Plant("2", "09:00"), Plant("3", "10:30")]);
        await Wait.Until("the inbox is read", async () => (await served.Items("/api/tickets")).Count == 3);

        Assert.True(subsidy > 0);
        Assert.Equal(subsidy, (decimal)counts["subsidy"]);
        Assert.Equal([0, subsidy, subsidy], (await served.Items("/api/tickets")).Select(ticket => (decimal)ticket["worth"]));

        await Upload(
            served, "gps", ["truck,time,lat,lon", .. Enumerable.Range(10, 40).Select(minute => $"diesel-1,2026-03-02 10:{minute},30.6,104.1")]);

        Assert.Equal("not-seen", (string)Assert.Single(await served.Items("/api/tickets?status=held"))["reason"]);
        var day = (await served.Json("/api/outcome"))["days"].AsArray()[1];
        Assert.Equal((60, 15, subsidy), ((double)day["forecast"]["tonnes"], (double)day["actual"]["tonnes"], (decimal)day["actual"]["subsidy"]));
        var missing = Assert.Single(day["missing"].AsArray());
        Assert.Equal(("S1", 4, 1), ((string)missing["site"], (int)missing["orderedLoads"], (int)missing["arrivedLoads"]));
        Assert.Contains("intact", (await workspace.OnStore("audit", "verify")).Expect(Host.ExitCode.Done).Output);

        static string Plant(string ticket, string time) => Row(ticket, time, "diesel-1", "PLANT", load: "S1,渣土");
    }

    [SkippableFact]
    public async Task From_a_ticket_file_to_a_verified_statement()
    {
        Browser.Executable();
        using var town = new Weighbridge(""", "currency": "CNY" """);
        await town.Settle(town.Tickets(Row("W1", "08:00", "electric-1", "PLANT", "10")));
        await using var served = await Served.Start(town.Space);
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        await browser.Visit("/#/settlement");

        var export = "磅单号,车号,供货单位,收货单位,净重,毛重时间\nW2,川A12345,一号工地,东郊消纳场,15000,2026-03-02 09:00\n<i>W3,D2,S1,TIP,18000,2026-03-02 09:00\n";
        await page.GetByLabel("Weighbridge tickets").SetInputFilesAsync(
            new FilePayload { Name = "磅单.csv", MimeType = "", Buffer = Encoding.UTF8.GetBytes(export) });
        await browser.Press("Upload");
        await browser.Shows("Paid: 1, with a subsidy of 30.00 CNY. Held: 1.");

        await browser.Follow("Tickets that await a ruling: 1");
        await browser.Shows("The load is 18 t, and the truck's payload is 15 t.");
        await page.GetByLabel("<i>W3").CheckAsync();
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await page.GetByLabel("Your reason").FillAsync("The soil was wet.");
        await browser.Press("Release");
        await browser.Shows("Released: 1. The subsidy changes by 36.00 CNY.");

        await browser.Follow("Did it work?");
        await browser.Shows("Sites whose loads never arrived");
        await browser.Follow("Statements");
        await page.GetByLabel("I have checked the statements").CheckAsync();
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await browser.Press("Close the period");
        await browser.Shows("Closed by Fee office.");
        await browser.Press("Verify decision 1");
        await browser.Shows("its 3 loads are priced again");

        // Rebates of 30 and 36, less the charges on two trucks' 24 km.
        var statement = await page.RunAndWaitForPopupAsync(() => browser.Follow("To print"));
        await Expect(statement.Locator("h1")).ToHaveTextAsync("Statement for North Haulage");
        await Expect(statement.Locator(".tiles")).ToContainTextAsync("Subsidy, net of charges, CNY42.00");
    }

    internal static async Task<JsonNode> Upload(Served served, string route, params string[] lines)
    {
        var reply = await served.Http.PostAsync($"/api/{route}", new StringContent(string.Join('\n', lines), new MediaTypeHeaderValue("text/csv")));
        Assert.True(reply.IsSuccessStatusCode, await reply.Content.ReadAsStringAsync());
        return await reply.Content.ReadFromJsonAsync<JsonNode>();
    }
}
