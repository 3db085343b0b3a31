using System.Net;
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
    public async Task From_a_ticket_file_to_a_paid_and_verified_statement()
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
        await browser.Shows("Paid: 1. Held: 1. The subsidy changes by 6.00 CNY.");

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
        await page.GetByLabel("I have checked the statements of 2026-03-02 to 2026-03-02: 3 loads, and a subsidy of 86.50 CNY").CheckAsync();
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await browser.Press("Close the period");
        await browser.Shows("Closed by Fee office.");
        await browser.Press("Verify decision 2");
        await browser.Shows("its 3 loads are priced again");

        // The charges on two trucks' 24 km.
        await page.GetByLabel("Who paid whom").SelectOptionAsync(new SelectOptionValue { Label = "North Haulage → The city: 24.00" });
        await page.GetByLabel("Amount").FillAsync("24");
        await page.GetByLabel("The bank's reference").FillAsync("<b>4711");
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await browser.Press("Record the payment");
        await browser.Shows("Payment 1 is recorded. Outstanding: 0.00 CNY.");
        var statement = await page.RunAndWaitForPopupAsync(() => browser.Follow("To print"));
        await Expect(statement.Locator("h1")).ToHaveTextAsync("Statement for North Haulage");
        await Expect(statement.Locator("h2").First).ToContainTextAsync("North Haulage pays the city 24.00 CNY by");
        await Expect(statement.Locator("body")).ToContainTextAsync("Paid in full.");

        await page.GetByLabel("Period").SelectOptionAsync("The open period");
        await browser.Shows("Unpaid statements of 2026-03-02 to 2026-03-02: 3");
        await Expect(page.Locator("body")).Not.ToContainTextAsync("is verified");
        await browser.Follow("Audit");
        await browser.Shows("Payment 1, for period 1: North Haulage to The city, 24.00 CNY");
        await browser.Shows("2-2. The subsidy changes by 36.00 CNY.");
    }

    [SkippableFact]
    public async Task Unknown_headers_are_mapped_once_and_held_tickets_are_ruled_on_by_reason()
    {
        Browser.Executable();
        using var town = new Weighbridge();
        await using var served = await Served.Start(town.Space);
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        await browser.Visit("/#/settlement");

        await Send("1;D2;02.03.2026 09:00;17000;Erledigt", "2;D2;02.03.2026 12:00;18000;Erledigt", "3;D2;02.03.2026 15:00;15000;Gesperrt");
        foreach (var (header, meaning) in new[] { ("Beleg", "ticket"), ("Kfz", "truck"), ("Zeit", "time"),
            ("Menge", "net_t"), ("Zustand", "status") })
        {
            await page.GetByLabel(header, new() { Exact = true }).SelectOptionAsync(meaning);
        }

        await page.Locator("input[name=word]").Last.FillAsync("Erledigt");
        await page.GetByLabel("Site, for rows that name none").SelectOptionAsync("PLANT");
        await browser.Press("Settle these tickets");
        await browser.Shows("Tickets: 3. Paid: 0. Held: 3.");

        await Send("4;川A12345;02.03.2026 09:00;14000;Erledigt");
        await browser.Shows("Tickets: 1. Paid: 1. Held: 0.");

        await browser.Follow("Tickets");
        await page.GetByLabel("Held as").SelectOptionAsync("overweight");
        await page.GetByLabel("All 2 tickets that are held as: Overweight").CheckAsync();
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await page.GetByLabel("Your reason").FillAsync("Too heavy.");
        await browser.Press("Reject");
        await browser.Shows("Rejected: 2.");
        Assert.Equal("unclear", (string)Assert.Single(await served.Items("/api/tickets?status=held"))["reason"]);

        async Task Send(params string[] rows)
        {
            var export = Encoding.UTF8.GetBytes(string.Join('\n', ["Beleg;Kfz;Zeit;Menge;Zustand", .. rows]));
            await page.GetByLabel("Weighbridge tickets").SetInputFilesAsync(new FilePayload { Name = "TIP 1.csv", MimeType = "", Buffer = export });
            await browser.Press("Upload");
        }
    }

    [SkippableFact]
    public async Task On_a_phone_in_chinese_no_label_runs_into_its_figure()
    {
        Browser.Executable();
        using var town = new Weighbridge(""", "currency": "CNY" """);
        await town.Settle(town.Tickets(Row("1", "09:00"), Row("2", "12:00", tonnes: "19")));
        await using var served = await Served.Start(town.Space);
        await using var browser = await Browser.Open(served, "zh-CN", width: 360);

        foreach (var view in new[] { "", "tickets", "outcome" })
        {
            await browser.Visit($"/#/settlement/{view}");

            // A label is a pseudo-element, so it is measured by a copy with its style.
            Assert.Empty(await browser.Page.EvaluateAsync<string[]>("""
                () => [...document.querySelectorAll(".stacked td")].filter(cell => {
                  const [style, copy] = [getComputedStyle(cell, "::before"), document.body.appendChild(document.createElement("div"))];
                  Object.assign(copy.style, { font: style.font, whiteSpace: style.whiteSpace, width: style.width });
                  copy.textContent = cell.dataset.title;
                  return copy.scrollWidth > copy.clientWidth;
                }).map(cell => cell.dataset.title)
                """));
            Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    [Fact]
    public async Task A_closing_must_be_of_the_dates_and_totals_that_were_seen_and_what_comes_after_it_can_be_found()
    {
        using var town = new Weighbridge();
        await town.Settle(town.Tickets(Row("A1", "09:00"), Row("A2", "12:00", tonnes: "17"), Row("A3", "2026-03-03 09:00")));
        await using var served = await Served.Start(town.Space);

        await served.Send("/api/periods", new { from = "2026-03-03", until = "2026-03-03", name = "Fee office" }, HttpStatusCode.Conflict);
        await served.Send("/api/periods", new { until = "2026-03-03", subsidy = 8, loads = 1, name = "Fee office" }, HttpStatusCode.Conflict);
        await served.Send("/api/periods", new { from = "2026-03-02", until = "2026-03-03", subsidy = 26, name = "Fee office" }, HttpStatusCode.OK);
        var release = new { references = (string[])["1-2"], release = true, expected = "held", reason = "Wet.", name = "Fee office" };
        await served.Send("/api/tickets/rulings", release, HttpStatusCode.OK);
        await served.Send("/api/tickets/rulings", release with { release = false }, HttpStatusCode.Conflict);

        Assert.Equal(["A2"], await Numbers("status=paid"));
        Assert.Equal(["A3"], await Numbers("search=a3"));
        Assert.Equal(["A2", "A3"], await Numbers("from=2026-03-01&until=2026-03-31&offset=1&limit=2"));

        async Task<IEnumerable<string>> Numbers(string query) => (await served.Items($"/api/tickets?{query}")).Select(each => (string)each["ticket"]);
    }

    internal static async Task<JsonNode> Upload(Served served, string route, params string[] lines)
    {
        var reply = await served.Http.PostAsync($"/api/{route}", new StringContent(string.Join('\n', lines), new MediaTypeHeaderValue("text/csv")));
        Assert.True(reply.IsSuccessStatusCode, await reply.Content.ReadAsStringAsync());
        return await reply.Content.ReadFromJsonAsync<JsonNode>();
    }
}
