using CwPipeline.Drill;
using CwPipeline.Nights.Drivers;
using CwPipeline.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class DriverPageTests
{
    [SkippableFact]
    public async Task On_a_phone_from_the_sheets_link_through_a_lost_signal_and_a_breakdown_to_the_new_orders()
    {
        Browser.Executable();

        // The north has two trucks and no spare. So the one that is left must take over the broken one's loads.
        await using var day = await LiveDay.Start(workspace =>
        {
            workspace.Edit("trucks.csv", "NORTH-C,north,North driver C,\nNORTH-D,north,North driver D,\n", "");
            workspace.Edit("trucks.csv", "North driver A", "<img src=x onerror=alert(1)>");
            workspace.Edit("fleets.csv", "north,diesel,4", "north,diesel,2");
        });
        var (broken, helper) = await ByLoads(day);
        await using var desk = await Browser.Open(day.Served);
        await using var phone = await desk.OpenAnother(width: 390);
        await using var helpersPhone = await desk.OpenAnother(width: 390);
        await desk.Visit($"/#/run/{day.Night[^36..]}/live");
        await Expect(desk.Page.Locator("tbody .badge", new() { HasText = "Not accepted" })).ToHaveCountAsync(3);
        await ScanAndAccept(phone, broken);
        await ScanAndAccept(helpersPhone, helper);
        await Expect(phone.Page.Locator(".next h2")).ToHaveTextAsync("S1");
        Assert.Contains("uri.amap.com/navigation?to=104.102540,30.607582", await phone.Page.GetByText("Navigate").GetAttributeAsync("href"));

        // The first tap reaches the server and its answer is lost. The others are made with no signal at all.
        await phone.Page.EvaluateAsync("navigator.serviceWorker.ready");
        await phone.Page.RouteAsync("**/api/driver/reports", async route =>
        {
            await route.FetchAsync();
            await route.AbortAsync();
        }, new() { Times = 1 });
        day.SetClock("08:30");
        await phone.Press("Loaded");
        await phone.Shows("Taps waiting to be sent: 1");
        await phone.Page.Context.SetOfflineAsync(true);
        await phone.Press("Unloaded");
        await phone.Press("Undo");
        await phone.Press("Report a breakdown");
        await phone.Press("Yes, it has broken down");
        await phone.Page.ReloadAsync();
        await phone.Shows("Taps waiting to be sent: 4");
        await phone.Shows("It has not been sent yet.");
        Assert.Empty(await day.BreakdownAlerts());

        day.SetClock("08:40");
        await phone.Page.Context.SetOfflineAsync(false);
        await phone.Shows("The dispatcher has your report.");
        var reports = await day.Served.Get<DriverReportRepository>().Of(new(DateOnly.Parse(LiveDay.Date, null), broken));
        Assert.Equal("Accept Load Drop Undo Breakdown", string.Join(' ', reports.Select(report => report.Kind)));

        await desk.Shows($"{broken} reports a breakdown at 08:");
        await desk.Follow("Replan without it");
        await desk.Shows($"The breakdowns that drivers have reported are taken in: {broken}");
        await Expect(desk.Page.GetByLabel("Orders may change from")).ToHaveValueAsync("08:45");
        await desk.Press("Preview");
        await desk.Shows($"Planned from where they really were: {broken}");
        await desk.Press("Publish these orders");

        await helpersPhone.Shows("Your orders have changed.");
        await Expect(helpersPhone.Page.Locator("li.new").First).ToBeVisibleAsync();
        await helpersPhone.Press("Accept the new orders");
        await Expect(helpersPhone.Page.Locator(".next button.primary")).ToHaveTextAsync("Loaded");
        await phone.Shows("There are no further orders.");
        await desk.Follow("Live");
        await Expect(desk.Page.Locator("tr", new() { HasText = broken })).ToContainTextAsync("0 / 0");
        await Expect(desk.Page.Locator("tr", new() { HasText = helper })).Not.ToContainTextAsync("Not accepted");
        foreach (var browser in new[] { phone, helpersPhone })
        {
            Assert.Equal(390, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            Assert.Equal(0, await browser.Page.Locator("main img").CountAsync());
        }

        async Task ScanAndAccept(Browser browser, string truck)
        {
            await browser.Visit($"{day.Night}/order-sheets?truck={truck}");
            await browser.Page.Locator("section a:has(svg)").ClickAsync();
            await browser.Press("Accept the orders");
        }
    }

    [SkippableFact]
    public async Task A_driver_declines_is_late_and_is_turned_away_and_a_dispatcher_revokes_the_link()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await using var desk = await Browser.Open(day.Served);
        await using var phone = await OpenPhone(desk, day);

        await phone.Press("Decline the orders");
        await phone.Press("Yes, I decline them");
        await phone.Shows("The dispatcher has your report.");
        await desk.Visit($"/#/run/{day.Night[^36..]}/live");
        await desk.Shows("SOUTH-A declined its orders at 08:00.");
        await phone.Press("Accept the orders");
        await phone.Press("I am late");
        await phone.Press("30 min");
        await phone.Shows("expect to be done at S2 by 09:00");
        await phone.Press("I was turned away");
        await phone.Press("Yes, I was turned away");
        await desk.Shows("SOUTH-A was turned away from S2 at 08:0");
        await Expect(desk.Page.Locator("tr", new() { HasText = "SOUTH-A" })).ToContainTextAsync("Driver expects 09:00");

        await desk.Follow("SOUTH-A");
        await desk.Page.EvaluateAsync("() => { window.confirm = () => true; }");
        await desk.Press("Revoke the link");
        await desk.Shows("The old link of SOUTH-A no longer works.");
        await Expect(desk.Page.GetByText("Driver's page")).ToHaveAttributeAsync("href", await Phone.LinkOf(day.Served, day.Night, "SOUTH-A"));
        await phone.Press("Loaded");
        await phone.Shows("This link is not valid, or has been revoked.");
    }

    [SkippableFact]
    public async Task Each_failure_has_its_own_words_and_an_expired_link_lists_its_unsent_taps()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await using var desk = await Browser.Open(day.Served);
        await using var phone = await OpenPhone(desk, day);
        await phone.Press("Accept the orders");
        await WhenAllIsSent(phone);
        var status = 403;
        await phone.Page.RouteAsync("**/api/driver/*", route => route.FulfillAsync(new() { Status = status }));
        await phone.Press("Loaded");

        (int, string)[] failures = [(403, "refuses this phone"), (404, "cannot find your orders"), (429, "is busy"), (503, "has a problem")];
        foreach (var (code, text) in failures)
        {
            status = code;
            await Reconnect(phone);
            await phone.Shows($"The server {text}");
            await phone.Shows("Taps waiting to be sent: 1");
        }

        day.SetClock("18:00");
        await phone.Page.UnrouteAllAsync();
        await Reconnect(phone);
        await phone.Shows("This link has expired. Scan the code on your newest order sheet, or ask the dispatcher");
        await Expect(phone.Page.Locator("li")).ToHaveTextAsync("08:00 · Loaded · S2");
    }

    [SkippableTheory]
    [InlineData(-400, true)]
    [InlineData(400, true)]
    [InlineData(-400, false)]
    [InlineData(400, false)]
    public async Task A_tap_keeps_its_time_when_the_phones_clock_is_corrected_by_days(int days, bool isCorrectedAfterTap)
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await using var desk = await Browser.Open(day.Served);
        await using var phone = await OpenPhone(desk, day);
        await phone.Press("Accept the orders");
        await WhenAllIsSent(phone);
        await phone.Page.RouteAsync("**/api/driver/*", route => route.AbortAsync());
        var (jump, start) = (TimeSpan.FromDays(days), DateTime.UtcNow);

        // The load is marked after 20 minutes, and sent after 50.
        await phone.Page.Clock.SetSystemTimeAsync(start.AddMinutes(20) + (isCorrectedAfterTap ? TimeSpan.Zero : jump));
        await phone.Press("Loaded");
        await phone.Page.Clock.SetSystemTimeAsync(start.AddMinutes(50) + jump);
        await phone.Page.ReloadAsync();
        await phone.Shows("Taps waiting to be sent: 1");
        day.SetClock("08:50");
        await phone.Page.UnrouteAllAsync();
        await Reconnect(phone);
        await WhenAllIsSent(phone);

        var marked = (DateTimeOffset)(await day.OnBoard("SOUTH-A"))["last"]["at"];
        Assert.InRange(marked.TimeOfDay, new TimeSpan(8, 15, 0), new TimeSpan(8, 25, 0));
    }

    private static async Task<Browser> OpenPhone(Browser desk, LiveDay day)
    {
        var phone = await desk.OpenAnother(width: 390);
        await phone.Visit(await Phone.LinkOf(day.Served, day.Night, "SOUTH-A"));
        return phone;
    }

    private static async Task Reconnect(Browser phone) => await phone.Page.EvaluateAsync("dispatchEvent(new Event('online'))");

    private static Task WhenAllIsSent(Browser phone) => Wait.Until(
        "the phone has sent its taps",
        () => phone.Page.EvaluateAsync<bool>("!JSON.parse(localStorage[`driver:${location.hash.slice(1)}`]).queue.length"));

    /// <summary>The north's two trucks, the one with the longer day first.</summary>
    private static async Task<(string Busier, string Other)> ByLoads(LiveDay day) =>
        (await day.Served.Items($"{day.Night}/trucks?fleet=north")).OrderByDescending(truck => truck["legs"].AsArray().Count)
            .Select(truck => (string)truck["truck"]).ToList() is [var busier, var other]
            ? (busier, other)
            : throw new InvalidOperationException("the north should have two trucks out");
}
