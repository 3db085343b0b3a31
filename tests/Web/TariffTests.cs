using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class TariffTests
{
    private static readonly object Yes = new { approve = true, reason = "Consulted on.", name = "Fee office" };

    private readonly ShiftedClock clock = new("2026-03-21 12:00");

    [SkippableFact]
    public async Task A_monthly_tariff_goes_from_proposal_to_a_nights_orders()
    {
        Browser.Executable();
        using var workspace = Week.Create(""", "tariffPeriod": "monthly" """);
        await using var served = await Start(workspace);
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        (await served.Post(workspace.Demand)).EnsureSuccessStatusCode();

        await Alert(served, "tariff-proposed");
        await browser.Visit("/");
        await browser.Follow("Open the tariff");
        await browser.Shows("Tariff from 2026-04-01");
        await browser.Shows("Proven: at 20 for a unit of pollution");

        await page.GetByText("Enter a scheme of your own").ClickAsync();
        await page.GetByLabel("PLANT north mixed").FillAsync("-4.75");
        await browser.Press("Judge this scheme");
        await browser.Shows("Other proposals for this period");
        await Expect(page.Locator("td b", new() { HasText = "-4.75" })).ToHaveCountAsync(1);
        await page.GetByLabel("Your name").FillAsync("Fee office");
        await page.GetByLabel("Your reason").FillAsync("Consulted on.");
        await browser.Press("Approve");
        await browser.Shows("Approved by Fee office, and in force from 2026-04-01.");
        await browser.Shows("Lapsed");
        var notice = await page.RunAndWaitForPopupAsync(() => browser.Follow("Print the notice"));
        await Expect(notice.Locator("section")).ToContainTextAsync(["自 2026-04-01 起执行", "In force from 2026-04-01"]);
        await Expect(notice.Locator("section").Last).ToContainTextAsync("-4.75");
        await browser.Press("Verify decision " + (await served.Json($"/api/runs/{page.Url[^36..]}"))["decision"]);
        await browser.Shows("is verified");

        await Wait.Until("the past nights are planned", async () =>
            (await served.Items("/api/nights")).All(night => (string)night["state"] == "completed"));
        await served.Post(Week.Demand(new DateOnly(2026, 3, 31), 2));
        clock.Set("2026-03-31 20:01");
        var (before, under) = (await served.Orders("2026-03-31"), await served.Orders("2026-04-01"));
        Assert.DoesNotContain("-4.75", File.ReadAllText(Path.Combine(before, "fees.csv")));
        Assert.Contains("PLANT,north,mixed,-4.75", File.ReadAllText(Path.Combine(under, "fees.csv")));
        Assert.Null(JsonNode.Parse(File.ReadAllText(Path.Combine(under, "summary.json")))["design"]);

        clock.Set("2026-04-01 06:00");
        await browser.Visit("/");
        await browser.Follow("Open the orders");
        await browser.Shows("All demand is met");
        await browser.Visit("/#/fees");
        await browser.Follow("A tariff, in force from 2026-04-01");
        await browser.Shows("So far, from 2026-04-01 to 2026-04-30");
        Assert.Matches("2026-04-01 +own .* Fee office", (await workspace.OnStore("tariffs")).Expect(ExitCode.Done).Output);
        Assert.Contains("Approved by Fee office", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
    }

    [Fact]
    public async Task A_weekly_tariff_waits_for_feeds_and_for_its_notice_and_alerts_when_it_overspends_or_stops_working()
    {
        using var workspace = Week.Create(""", "tariffPeriod": "weekly", "tariffNoticeDays": 3, "maxSubsidy": 200""");
        await using var served = await Start(workspace);
        Assert.Contains("0 are stored", (string)(await Alert(served, "tariff-not-designed"))["message"]);
        await served.Send("/api/tariffs", null, HttpStatusCode.Conflict);

        await served.Post(workspace.Demand);
        var tariff = $"/api/tariffs/{(await Alert(served, "tariff-proposed"))["runId"]}";
        var detail = await served.Json(tariff);
        Assert.Equal(("2026-03-23", 7), ((string)detail["tariff"]["from"], detail["sheet"]["days"].AsArray().Count));
        Assert.Equal(HttpStatusCode.NotFound, (await served.Http.GetAsync($"{tariff}/notice")).StatusCode);
        await served.Send($"{tariff}/alternatives", Own("LANDFILL", "mixed", 1), HttpStatusCode.UnprocessableEntity);
        await served.Send($"{tariff}/alternatives", Own("TIP", "slag", 1), HttpStatusCode.UnprocessableEntity);
        await served.Send($"{tariff}/alternatives", Own("TIP", "mixed", 6), HttpStatusCode.UnprocessableEntity);

        // The period begins in two days, and the notice takes three.
        Assert.Equal("2026-03-24", (string)(await served.Send($"{tariff}/ruling", Yes, HttpStatusCode.OK))["inForceFrom"]);
        await served.Send($"{tariff}/ruling", Yes, HttpStatusCode.Conflict);
        Assert.Null((await served.Json("/api/scheme"))["runId"]);
        Assert.Null((await served.Json("/api/scheme?date=2026-03-23"))["runId"]);
        Assert.Equal("2026-03-24", (string)(await served.Json("/api/scheme?date=2027-01-01"))["tariffFrom"]);

        // The budget shrinks, and a clean facility that has become dirty cuts nothing.
        workspace.Edit("settings.json", "200", "20");
        workspace.Edit("sites.csv", "2,0.1", "2,0.85");
        (await workspace.OnStore("setup", "store", workspace.Scenario)).Expect(ExitCode.Done);
        await Wait.Until("the past nights are planned", async () =>
            (await served.Items("/api/nights")).All(night => (string)night["state"] == "completed"));
        await served.Post(Week.Demand(new DateOnly(2026, 3, 24), 3));
        clock.Set("2026-03-25 20:01");

        Assert.Contains("the period to 2026-03-29 is heading for", (string)(await Alert(served, "tariff-over-budget"))["message"]);
        Assert.Contains("against a forecast of", (string)(await Alert(served, "tariff-not-working"))["message"]);
        Assert.Equal("2026-03-30", (string)(await served.Items("/api/tariffs"))[0]["from"]);

        static object Own(string facility, string material, double perTonne) =>
            new { fees = new[] { new { facility, fleet = "north", material, perTonne } }, bonuses = Array.Empty<object>() };
    }

    [Fact]
    public async Task A_closed_site_is_left_out_with_a_note_a_late_proposal_lapses_and_a_carrier_sees_only_its_own_published_rates()
    {
        using var workspace = Week.Create();
        await using var served = await Start(workspace);
        await served.Post(Week.Demand(new DateOnly(2026, 6, 1), 7));
        await served.Send("/api/tariffs", null, HttpStatusCode.Conflict);
        workspace.Edit("sites.csv", "S2,production,30.61,104.11,2,,,South Haulage\n", "");
        workspace.Edit("settings.json", " }", """, "tariffPeriod": "monthly" }""");
        (await workspace.OnStore("setup", "store", workspace.Scenario)).Expect(ExitCode.Done);

        var april = $"/api/tariffs/{(await Alert(served, "tariff-proposed"))["runId"]}";
        var may = (await served.Send("/api/tariffs?from=2026-05-01", null, HttpStatusCode.Accepted))["runId"];
        await served.Completed(may);
        clock.Set("2026-04-24 12:00");

        Assert.Contains("210 t of S2", (string)(await served.Json(april))["sheet"]["notes"][0]);
        Assert.Contains("lapsed", (string)(await served.Send($"{april}/ruling", Yes, HttpStatusCode.Conflict))["detail"]);
        await served.Send($"/api/tariffs/{may}/ruling", Yes, HttpStatusCode.OK);
        await Wait.Until("no tariff awaits approval", async () =>
            (await served.Items("/api/alerts")).All(alert => (string)alert["kind"] != "tariff-proposed"));
        Assert.Contains("south", await served.Http.GetStringAsync($"/api/tariffs/{may}/notice"));

        var token = (await workspace.OnStore("token", "add", "Desk", "--role", "dispatcher", "--carrier", "North Haulage")).Expect(ExitCode.Done);
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", token.Output.Trim());
        var (own, listed) = (await served.Http.GetStringAsync($"/api/tariffs/{may}/notice"), Assert.Single(await served.Items("/api/tariffs")));
        Assert.Equal((true, false), (own.Contains("north", StringComparison.Ordinal), own.Contains("south", StringComparison.Ordinal)));
        Assert.Equal(("2026-05-01", null), ((string)listed["inForceFrom"], listed["reason"]));
    }

    private static async Task<JsonNode> Alert(Served served, string kind)
    {
        JsonNode found = null;
        await Wait.Until($"{kind} is raised", async () =>
            (found = (await served.Items("/api/alerts?limit=200")).FirstOrDefault(alert => (string)alert["kind"] == kind)) is not null);
        return found;
    }

    private Task<Served> Start(Workspace workspace) => Served.Start(workspace, services => services.AddSingleton<TimeProvider>(clock));
}
