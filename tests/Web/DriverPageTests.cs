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
        await Expect(desk.Page.GetByLabel("Truck that broke down")).ToHaveValueAsync(broken);
        await Expect(desk.Page.GetByLabel("Orders may change from")).ToHaveValueAsync("08:45");
        await desk.Press("Replan now");
        await desk.Shows($"Planned from where they really were: {broken}");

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

    /// <summary>The north's two trucks, the one with the longer day first.</summary>
    private static async Task<(string Busier, string Other)> ByLoads(LiveDay day) =>
        (await day.Served.Items($"{day.Night}/trucks?fleet=north")).OrderByDescending(truck => truck["legs"].AsArray().Count)
            .Select(truck => (string)truck["truck"]).ToList() is [var busier, var other]
            ? (busier, other)
            : throw new InvalidOperationException("the north should have two trucks out");
}
