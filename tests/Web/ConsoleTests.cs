using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class ConsoleTests
{
    [SkippableFact]
    public async Task From_a_feed_to_a_verified_approval()
    {
        Browser.Executable();
        using var workspace = Workspace.Hamlet();
        var solver = new TaskCompletionSource();
        await using var served = await Served.Start(workspace, solver.Task, ("Cw:Approval", "manual"));
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        await SignIn("Night desk", "dispatcher");

        await Upload("2150-01-01,S1,60\n2150-01-01,S9,15\n");
        await Expect(page.Locator("output tbody tr")).ToContainTextAsync(new Regex("3.*E401.*S9", RegexOptions.Singleline));
        await Upload("2150-01-01,S1,60\n");
        await browser.Shows("2150-01-01 is revision 1");

        await browser.Press("Plan now");
        await Expect(page.Locator(".stages [aria-current]")).ToHaveTextAsync("Design fees and plan");
        solver.SetResult();
        await browser.Shows("All demand is met");
        await browser.Follow("Trucks");
        await page.GetByLabel("Truck or site").FillAsync("diesel-1");
        await browser.Shows("Print their sheets (1)");
        await browser.Follow("diesel-1");
        var sheet = await page.RunAndWaitForPopupAsync(() => browser.Follow("Order sheet"));
        await Expect(sheet.Locator("tbody tr").First).ToContainTextAsync("Load 15 t mixed");
        await sheet.CloseAsync();

        await browser.Follow("Report a breakdown");
        await page.GetByLabel("Orders may change from").FillAsync("09:30");
        await browser.Press("Preview");
        await browser.Press("Publish these orders");
        await browser.Shows("Print their sheets");
        await browser.Shows("diesel-1 broke down at 09:30.");
        await Expect(page.Locator(".lane", new() { HasText = "diesel-1" })).ToContainTextAsync("Broken down");
        await Expect(page.Locator(".title option:checked")).ToHaveTextAsync("revision 2 · Replan");

        await browser.Press("Sign out");
        await browser.Shows("Your token");
        await SignIn("Fee office", "approver");
        await page.Locator("header").GetByText("Fees").ClickAsync();
        await browser.Follow("See the proposal for 2150-01-01");
        await page.GetByLabel("Your reason").FillAsync("Within the budget.");
        await browser.Press("Approve");
        await browser.Shows("Approved by Fee office, and in force from 2150-01-02.");

        await browser.Follow("Audit");
        await Expect(page.Locator(".trail > li").First).ToContainTextAsync("Within the budget.");
        await browser.Press("Verify decision 3");
        await browser.Shows("Decision 3 is verified.");

        async Task Upload(string rows)
        {
            var file = new FilePayload { Name = "site office.csv", MimeType = "", Buffer = Encoding.UTF8.GetBytes("date,site,tonnes\n" + rows) };
            await page.GetByLabel("Demand, as CSV or xlsx").SetInputFilesAsync(file);
            await browser.Press("Upload");
        }

        async Task SignIn(string name, string role)
        {
            var token = (await workspace.OnStore("token", "add", name, "--role", role)).Expect(ExitCode.Done).Output;
            await browser.Visit("/");
            await page.GetByLabel("Your token").FillAsync(token.Trim());
            await browser.Press("Sign in");
            await Expect(page.Locator("header")).ToContainTextAsync(name);
        }
    }

    [SkippableFact]
    public async Task A_carrier_is_offered_only_what_it_may_read()
    {
        Browser.Executable();
        using var workspace = Workspace.Hamlet();
        File.WriteAllText(workspace.Input("fleets.csv"), """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,carrier
            own,diesel,1,15,15.5,50,60,North
            south,diesel,3,15,15.5,100,60,South
            """);
        await using var served = await Served.Start(workspace);
        var night = await served.Night("2150-01-01", workspace.Demand);
        var ban = new { at = "09:00", bans = new[] { new { power = "diesel", hours = "10:45-11:00" } } };
        var replan = await served.Completed((await served.Send($"{night}/replans", ban, HttpStatusCode.Accepted))["runId"]);
        var token = (await workspace.OnStore("token", "add", "Desk", "--role", "dispatcher", "--carrier", "North")).Expect(ExitCode.Done).Output;
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        await browser.Visit("/");
        await page.GetByLabel("Your token").FillAsync(token.Trim());
        await browser.Press("Sign in");
        await browser.Shows("At your own sites");

        foreach (var view in new[] { "trucks", "map", "sites", "site?id=S1", "changes", "" })
        {
            await browser.Visit($"/#/run/{replan[^36..]}/{view}");

            Assert.Equal((view, 0), (view, await page.Locator(".notice.bad").CountAsync()));
            Assert.DoesNotContain("south", await page.Locator("body").TextContentAsync(), StringComparison.OrdinalIgnoreCase);
        }

        await browser.Shows("New ban, for legs that leave from 09:00 on: Diesel trucks may not drive: 10:45–11:00.");
        await Expect(page.Locator(".tabs a")).ToHaveTextAsync(["Overview", "Live", "Trucks", "Map", "Sites", "Changes", "Replan"]);
        await Expect(page.Locator("main a[href^='api/']")).ToHaveTextAsync(["Order sheets", "Arrivals lists", "Workbook", "dispatch.csv"]);
    }

    [SkippableTheory]
    [InlineData("<script>alert(1)</script>", "en-GB", "Break from", "Charge left")]
    [InlineData("=CMD()", "zh-CN", "休息", "剩余电量")]
    public async Task The_pages_show_breaks_charging_drivers_and_carriers(string name, string locale, string rest, string charge)
    {
        Browser.Executable();
        using var workspace = Workspace.Hamlet();
        workspace.Settings("""{ "shiftHours": 5, "intervalMinutes": 15, "breaks": [{ "minutes": 30, "between": "09:30-11:00" }] }""");
        File.WriteAllText(workspace.Input("sites.csv"), $"""
            site,kind,lat,lon,trucks_per_interval,pollution_per_tonne,service_minutes,charge_kw,zone,carrier
            YARD,depot,30.60,104.10,,,,,,
            S1,production,30.61,104.10,2,,30,,core,{name}
            S2,production,30.61,104.11,2,,,,,rival
            TIP,facility,30.64,104.10,2,0.9,,,,
            PLUG,charger,30.64,104.10,1,,30,60,,
            """);
        File.WriteAllText(workspace.Input("fleets.csv"), $"""
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,carrier,battery_kwh,kwh_per_km_empty,kwh_per_km_loaded
            electric,electric,1,15,21,100,20,{name},25,1,2
            diesel,diesel,1,15,15.5,100,60,rival,,,
            """);
        File.WriteAllText(workspace.Input("trucks.csv"), $"truck,fleet,driver\n{name},electric,{name} driver\n");
        File.WriteAllText(workspace.Input("bans.csv"), "power,zone,hours\ndiesel,core,08:00-10:00\n");
        File.WriteAllText(workspace.Input("demand.csv"), "date,site,tonnes\n2026-03-02,S1,30\n2026-03-02,S2,15\n");
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        await using var served = await Served.Start(workspace);
        var api = await served.Completed((await served.Items("/api/runs"))[0]["id"]);
        await using var browser = await Browser.Open(served, locale, width: 390);
        var (run, page) = ($"/#/run/{api[^36..]}", browser.Page);
        (string Address, string[] Texts)[] pages =
        [
            (run, [name, "rival", "kWh", "08:00–10:00"]), ($"{run}/fees", [name, "rival"]), ($"{run}/map", ["PLUG"]), ($"{run}/sites", ["PLUG"]),
            ($"{run}/site?id=PLUG", [$"{name} driver", charge]), ($"{run}/truck?name={Uri.EscapeDataString(name)}", [$"{name} driver", rest, charge]),
            ($"{api}/order-sheets", [$"{name} driver"]), ($"{api}/arrival-lists", [$"{name} driver"]), ($"{run}/trucks", [$"{name} driver"]),
        ];

        foreach (var (address, texts) in pages)
        {
            await browser.Visit(address);

            var text = await page.Locator("body").TextContentAsync();
            Assert.All(texts, expected => Assert.True(text.Contains(expected, StringComparison.Ordinal), $"{address} lacks {expected}"));
            Assert.Equal((address, 0), (address, await page.Locator("body script, .notice.bad").CountAsync()));
            Assert.Equal((address, 390), (address, await page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }

        await Expect(page.Locator(".lane i.break")).ToHaveCountAsync(2);
        await Expect(page.Locator(".lane i.long")).ToHaveCountAsync(2);
        await Expect(page.Locator(".lane i.charger").First).ToBeVisibleAsync();
        await Expect(page.Locator(".legend :is(.break, .long, .charger)")).ToHaveCountAsync(3);
    }

    [SkippableTheory]
    [InlineData("<script>alert(1)</script><img src=x onerror=alert(2)>", "en-GB", "Days")]
    [InlineData("=CMD(\"/c calc\")&a=b#c/..", "zh-CN", "每日计划")]
    public async Task On_a_phone_every_page_fits_and_shows_a_hostile_name_as_text(string name, string locale, string title)
    {
        Browser.Executable();
        using var workspace = Workspace.Hamlet(name, fleet: name);
        await using var served = await Served.Start(workspace);
        var night = await served.Night("2150-01-01", workspace.Demand);
        var request = new
        {
            at = "09:00",
            breakdowns = new[] { new { truck = $"{name}-1" } },
            tonnages = new[] { new { site = name, tonnes = 900 } }
        };
        var replan = await served.Completed((await served.Send($"{night}/replans", request, HttpStatusCode.Accepted))["runId"]);
        await using var browser = await Browser.Open(served, locale, width: 390);
        var (run, id) = ($"/#/run/{replan[^36..]}", Uri.EscapeDataString(name));
        string[] addresses =
        [
            "/", "/#/fees", run, $"{run}/trucks", $"{run}/truck?name={id}-1", $"{run}/map", $"{run}/sites", $"{run}/site?id={id}", $"{run}/changes",
            $"{run}/replan?site={id}", $"/#/run/{night[^36..]}/fees", $"{replan}/files/report.html",
            $"{replan}/order-sheets", $"{replan}/arrival-lists",
        ];

        foreach (var address in addresses)
        {
            await browser.Visit(address);

            var text = await browser.Page.Locator("body").TextContentAsync();
            Assert.True(text.Contains(address == "/" ? title : name, StringComparison.Ordinal), address);
            Assert.Equal((address, 0), (address, await browser.Page.Locator("body script, main img, .notice.bad").CountAsync()));
            Assert.Equal((address, 390), (address, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }
    }
}
