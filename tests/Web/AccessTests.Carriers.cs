using System.IO.Compression;
using System.Net;
using System.Text;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;

namespace CwPipeline.Tests.Web;

public sealed partial class AccessTests
{
    private const string Date = "2150-01-01";

    private static readonly string[] CarrierFiles = ["arrivals.html", "dispatch.csv", "dispatch.xlsx", "order-sheets.html"];

    /// <summary>Every other route of <see cref="WhoMayCall"/> must refuse a carrier's token.</summary>
    private static readonly string[] OpenToCarriers =
    [
        "GET /api/runs/{run}/calls",
        "GET /api/session", "POST /api/session", "DELETE /api/session", "GET /api/nights", "GET /api/nights/{date}/{name}", "GET /api/runs",
        "GET /api/runs/{run}", "GET /api/runs/{run}/files/{name}", "POST /api/runs/{run}/replans", "GET /api/runs/{run}/summary",
        "GET /api/runs/{run}/trucks", "GET /api/runs/{run}/sites", "GET /api/runs/{run}/arrivals", "GET /api/runs/{run}/flows",
        "GET /api/runs/{run}/unserved", "GET /api/runs/{run}/changes", "GET /api/runs/{run}/changes/trucks", "GET /api/runs/{run}/order-sheets",
        "GET /api/runs/{run}/arrival-lists", "GET /api/scheme", "GET /api/tariffs", "GET /api/tariffs/{run}/notice",
        "GET /api/tickets", "GET /api/statements", "GET /api/statements/{format}", "GET /api/periods", "POST /api/translations",
        "GET /api/tickets/reasons", "GET /api/currency", "GET /api/runs/{run}/board", "GET /api/runs/{run}/driver-links",
        "POST /api/runs/{run}/driver-links/revocations", "GET /openapi/{documentName}.json", "GET /health",
    ];

    [Fact]
    public async Task No_route_gives_a_carrier_anything_of_another()
    {
        using var shared = SharedHamlet.Create();
        await using var served = await Served.Start(shared);
        await served.Send("/api/bans", new { date = Date, fleet = "south", hours = "08:00-08:15", name = "South desk" }, HttpStatusCode.Created);
        var night = await served.Night(Date, SharedHamlet.Demand);
        var southsPhone = await Phone.Open(served, await Phone.LinkOf(served, night, "SOUTH-A"));
        await southsPhone.Tap("breakdown");
        await SettlementTests.Upload(
            served, "tickets", "ticket,truck,site,time,net_t", "N1,NORTH-A,TIP,2026-03-02 09:00,15", "South1,SOUTH-A,TIP,2026-03-02 09:00,15",
            "South2,SOUTH-B,TIP,2026-03-02 09:00,25", "N2,NORTH-B,TIP,2026-03-02 10:00,15");
        var (north, south) = (await CarrierToken(shared, "north haulage"), await CarrierToken(shared, "South Haulage"));
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", south);
        Assert.Contains("SOUTH-A", await served.Http.GetStringAsync($"{night}/files/dispatch.csv"));
        var replan = await served.Completed((await served.Send($"{night}/replans", Breakdown("south-a"), HttpStatusCode.Accepted))["runId"]);
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", north);

        foreach (var (route, run, file) in
            from route in WhoMayCall.Keys
            from run in route.Contains("{run}", StringComparison.Ordinal) ? new[] { night, replan } : [night]
            from file in route.Contains("{name}", StringComparison.Ordinal) ? [.. CarrierFiles, "summary.json", "report.html"] : (string[])[""]
            select (route, run[^36..], file))
        {
            var values = new Dictionary<string, string> { ["run"] = run, ["date"] = Date, ["name"] = file, ["documentName"] = "v1" };
            values["format"] = "xlsx";
            var path = Placeholder().Replace(route.Split(' ')[1], name => values.GetValueOrDefault(name.Groups[1].Value, "1"));
            using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), $"{path}?site=TIP&against={night[^36..]}&id=none");

            var reply = await served.Http.SendAsync(request);

            var (status, text) = ((int)reply.StatusCode, TextOf(await reply.Content.ReadAsByteArrayAsync()));
            var isOpen = OpenToCarriers.Contains(route) && (file == "" || CarrierFiles.Contains(file));
            Assert.True(
                !isOpen ? status == 403
                : request.Method == HttpMethod.Get && !NamesNothingStored(path) ? status == 200
                : status is not (401 or 403 or >= 500),
                $"{route} {file}: {status}");
            Assert.False(text.Contains("south", StringComparison.OrdinalIgnoreCase), $"{route} {file} shows the other carrier: {text}");
            Assert.True(!isOpen || file == "" || text.Contains("NORTH-A", StringComparison.Ordinal), $"{route} {file} lacks the carrier's own");
        }

        Assert.Equal(["NORTH-A", "NORTH-B"], (await served.Items("/api/tickets")).Select(ticket => (string)ticket["truck"]));
        Assert.Equal("With it, the day's tonnes pass the demand.", (string)(await served.Items("/api/tickets?status=held"))[0]["detail"]);
        Assert.Equal(1, (int)Assert.Single(await served.Items("/api/tickets/reasons"))["count"]);
        Assert.Equal(15, (decimal)(await served.Json("/api/statements"))["total"]["tonnes"]);
        foreach (var other in new[] { "carrier=South Haulage", "carrier=", "facility=TIP" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await served.Http.GetAsync($"/api/statements/html?{other}")).StatusCode);
        }

        Assert.Equal("North Haulage", (string)(await served.Json("/api/session"))["carrier"]);
        Assert.Equal(60, (double)(await served.Json($"{replan}/summary"))["hauledTonnes"]);
        Assert.Equal(CarrierFiles, (await served.Json(replan))["files"].AsArray().Select(name => (string)name).Order());
        Assert.All(await served.Items("/api/nights"), revision => Assert.Null(revision["tonnes"]));
        Assert.NotEmpty((await served.Json("/api/scheme"))["upcoming"][0]["scheme"]["fees"].AsArray());
        Assert.Equal(HttpStatusCode.NotFound, (await served.Http.GetAsync($"{night}/order-sheets?truck=SOUTH-A")).StatusCode);
    }

    [Fact]
    public async Task A_carrier_reports_only_its_own_breakdowns_and_opens_no_study()
    {
        using var shared = SharedHamlet.Create();
        (await shared.Do("plan")).Expect(ExitCode.Done);
        await using var served = await Served.Start(shared);
        var (study, night) = ($"/api/runs/{(await served.Items("/api/runs"))[0]["id"]}", await served.Night(Date, SharedHamlet.Demand));
        served.Http.DefaultRequestHeaders.Authorization = new("Bearer", await CarrierToken(shared, "North Haulage"));
        var own = new[] { new { truck = "NORTH-A" } };
        object[] refused =
        [
            Breakdown("SOUTH-A"), Breakdown("SOUTH-Q"), new { at = "08:15" }, new { at = "10:00", breakdowns = own },
            new { at = "08:15", breakdowns = own, everyTruck = true },
            new { at = "08:15", breakdowns = own, closures = new[] { new { site = "TIP" } } },
            new { at = "08:15", breakdowns = own, tonnages = new[] { new { site = "S1", tonnes = 15 } } },
            new { at = "08:15", breakdowns = own, bans = new[] { new { zone = "centre" } } },
        ];

        foreach (var request in refused)
        {
            var detail = (string)(await served.Send($"{night}/replans", request, HttpStatusCode.Forbidden))["detail"];
            Assert.DoesNotContain("mean 'SOUTH", detail);
        }

        await served.Send($"{study}/replans", Breakdown("NORTH-A"), HttpStatusCode.Forbidden);
        foreach (var path in new[] { study, $"{study}/trucks", $"{study}/files/dispatch.csv", $"{night}/changes?against={study[^36..]}" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await served.Http.GetAsync(path)).StatusCode);
        }

        Assert.Single(await served.Items("/api/runs"));
        await served.Completed((await served.Send($"{night}/replans", Breakdown("NORTH-A"), HttpStatusCode.Accepted))["runId"]);
    }

    [Fact]
    public async Task Only_a_dispatcher_is_limited_and_only_to_a_carrier_of_the_setup()
    {
        using var shared = SharedHamlet.Create();
        (await shared.OnStore("setup", "store", shared.Scenario)).Expect(ExitCode.Done);

        var unknown = await shared.OnStore("token", "add", "Desk", "--role", "dispatcher", "--carrier", "West");
        var auditor = await shared.OnStore("token", "add", "Desk", "--role", "dispatcher", "--role", "auditor", "--carrier", "North Haulage");
        await CarrierToken(shared, "north haulage");

        Assert.Contains("its carriers are North Haulage, South Haulage", unknown.Expect(ExitCode.BadInput).Errors);
        Assert.Contains("only the dispatcher role", auditor.Expect(ExitCode.BadInput).Errors);
        Assert.Matches(@"CARRIER\s+north haulage desk +dispatcher .* North Haulage\s*$", (await shared.OnStore("token")).Output);
    }

    [SkippableFact]
    public async Task The_console_offers_a_carrier_nothing_that_it_would_be_refused()
    {
        Browser.Executable();
        using var shared = SharedHamlet.Create();
        await using var served = await Served.Start(shared);
        var run = (await served.Night(Date, SharedHamlet.Demand))[^36..];
        var token = await CarrierToken(shared, "North Haulage");
        await using var browser = await Browser.Open(served);
        await browser.Visit("#/");
        await browser.Page.GetByLabel("Your token").FillAsync(token);
        await browser.Press("Sign in");
        await browser.Shows("Open the orders");

        foreach (var page in new[] { "", "fees", $"run/{run}", $"run/{run}/map", $"run/{run}/sites", $"run/{run}/replan" })
        {
            await browser.Visit($"#/{page}");
            Assert.DoesNotMatch("(?i)south|may not do this|Send demand|Closure", await browser.Page.Locator("body").InnerTextAsync());
        }

        await Assertions.Expect(browser.Page.Locator("header nav a")).ToHaveCountAsync(4);
        await browser.Page.GetByLabel("Truck that broke down").FillAsync("NORTH-A");
        await browser.Press("Replan now");
        await browser.Shows("NORTH-A broke down at 08:00.");
    }

    [SkippableFact]
    public async Task Whoever_signs_in_after_a_session_has_expired_sees_nothing_of_it_and_a_failed_sign_out_says_so()
    {
        Browser.Executable();
        using var shared = SharedHamlet.Create();
        await using var served = await Served.Start(shared);
        var run = (await served.Night(Date, SharedHamlet.Demand))[^36..];
        var (city, north) =
            ((await shared.OnStore("token", "add", "City", "--role", "dispatcher")).Output.Trim(), await CarrierToken(shared, "North Haulage"));
        await using var browser = await Browser.Open(served);
        await browser.Visit($"#/run/{run}/trucks");
        await SignIn(city);
        await browser.Follow("Overview");
        await browser.Shows("South Haulage");

        await browser.Page.Context.ClearCookiesAsync();
        await browser.Follow("Trucks");
        await SignIn(north);

        await browser.Shows("North Haulage desk");
        await browser.Follow("Overview");
        await browser.Shows("Hauled");
        Assert.DoesNotMatch("(?i)south", await browser.Page.Locator("body").InnerTextAsync());
        await browser.Page.RouteAsync("**/api/session", route => route.AbortAsync());
        await browser.Press("Sign out");
        await browser.Shows("You are still signed in.");

        async Task SignIn(string token)
        {
            await browser.Page.GetByLabel("Your token").FillAsync(token);
            await browser.Press("Sign in");
        }
    }

    private static object Breakdown(string truck) => new { at = "08:15", breakdowns = new[] { new { truck } } };

    /// <summary>These tests store no survey and no tariff.</summary>
    private static bool NamesNothingStored(string path) =>
        path.StartsWith("/api/gps/", StringComparison.Ordinal) || path.StartsWith("/api/tariffs/", StringComparison.Ordinal);

    private static async Task<string> CarrierToken(Workspace store, string carrier) =>
        (await store.OnStore("token", "add", $"{carrier} desk", "--role", "dispatcher", "--carrier", carrier)).Expect(ExitCode.Done).Output.Trim();

    /// <summary>A workbook is unzipped, so that its cells can be searched.</summary>
    private static string TextOf(byte[] content)
    {
        if (content is not [(byte)'P', (byte)'K', ..])
        {
            return Encoding.UTF8.GetString(content);
        }

        using var zip = new ZipArchive(new MemoryStream(content));
        return string.Concat(zip.Entries.Select(entry =>
        {
            using var reader = new StreamReader(entry.Open());
            return reader.ReadToEnd();
        }));
    }
}
