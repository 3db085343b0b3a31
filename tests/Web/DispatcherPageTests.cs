using System.Text;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class DispatcherPageTests
{
    [SkippableFact]
    public async Task A_closure_is_previewed_with_whom_to_call_and_then_published_corrected_and_withdrawn()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start(workspace => File.WriteAllText(
            workspace.Input("trucks.csv"),
            "truck,fleet,driver,phone\nNORTH-A,north,Li,0138 0001\nNORTH-B,north,Wu,0138 0002\nSOUTH-A,south,Xu,0138 0003\n"));
        await using var desk = await Browser.Open(day.Served, width: 390);
        day.SetClock("08:35");

        await desk.Visit($"#/run/{day.Night[^36..]}/replan?site=TIP");
        await desk.Press("Preview");
        await desk.Shows("This is a preview. Nothing has gone out.");
        var first = desk.Page.Locator("section", new() { HasText = "Whom to call" }).Locator("tbody tr").First;
        await Expect(first).ToContainTextAsync("Take the load to PLANT.");
        await Expect(first.Locator("a[href^='tel:0138000']")).ToBeVisibleAsync();
        Assert.Equal(day.Night, await day.Settled());

        await desk.Press("Publish these orders");
        await desk.Follow("Log");
        await desk.Follow("Correct");
        await desk.Page.GetByLabel("Until, if it reopens").FillAsync("10:00");
        await desk.Press("Preview");
        await desk.Press("Publish these orders");
        await desk.Follow("Log");
        await Expect(desk.Page.Locator("tr.past")).ToContainTextAsync("TIP closes at 08:45");

        await desk.Page.Locator("tr", new() { HasText = "until 10:00" }).GetByRole(AriaRole.Button).ClickAsync();
        await desk.Press("Publish these orders");
        await desk.Shows("revision 4");
        Assert.Empty((await day.Served.Json($"{await day.Settled()}/summary"))["disruptions"].AsArray());
    }

    [SkippableFact]
    public async Task An_edit_by_hand_is_judged_at_once_and_pins_both_trucks()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await using var desk = await Browser.Open(day.Served);
        await desk.Visit($"#/run/{day.Night[^36..]}/truck?name=SOUTH-A");
        await desk.Follow("Edit by hand");
        await desk.Page.GetByLabel("Load to move").SelectOptionAsync("6");

        await desk.Page.GetByLabel("To truck").FillAsync("NORTH-D");
        await desk.Press("Preview the move");
        await desk.Shows("the edit breaks own-carrier");
        await desk.Page.GetByLabel("To truck").FillAsync("SOUTH-B");
        await desk.Press("Preview the move");
        await desk.Press("Publish these orders");

        await desk.Shows("revision 2");
        var trucks = await day.Served.Items($"{await day.Settled()}/trucks?fleet=south");
        Assert.Equal([(true, 5), (true, 3)], trucks.Select(truck => ((bool)truck["isPinned"], truck["legs"].AsArray().Count)));
    }

    [SkippableFact]
    public async Task A_truck_that_the_board_shows_as_late_is_replanned_by_the_form_as_it_is_filled_in()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await (await day.PhoneOf("SOUTH-A")).Tap("accept");
        await using var desk = await Browser.Open(day.Served);
        day.SetClock("09:05");

        await desk.Visit($"#/run/{day.Night[^36..]}/replan");
        await Expect(desk.Page.GetByLabel("Truck that is late")).ToHaveValueAsync("SOUTH-A");
        await desk.Press("Preview");

        await desk.Shows("Planned from where they really were: SOUTH-A");
    }

    [SkippableFact]
    public async Task A_feed_that_shrinks_asks_first_and_waits_for_its_preview_and_any_waiting_date_can_be_planned()
    {
        Browser.Executable();
        await using var day = await LiveDay.Start();
        await day.Feed(30, 15, date: "2026-03-06");
        await day.Feed(30, 15, date: "2072-03-06");
        await using var desk = await Browser.Open(day.Served);
        await desk.Visit("#/");

        var file = new FilePayload { Name = "cut.csv", MimeType = "", Buffer = Encoding.UTF8.GetBytes($"date,site,tonnes\n{LiveDay.Date},S1,15\n") };
        await desk.Page.GetByLabel("Demand, as CSV or xlsx").SetInputFilesAsync(file);
        await desk.Press("Upload");
        await desk.Shows("from 105 t to 15 t");
        await desk.Press("Send it all the same");
        await desk.Follow("Open the preview");
        await desk.Shows("Whom to call");
        Assert.Equal(day.Night, await day.Settled());

        await desk.Visit("#/");
        await desk.Page.Locator("tr", new() { HasText = "2026-03-06" }).GetByRole(AriaRole.Button).ClickAsync();
        await desk.Shows("All demand is met");
        await desk.Visit("#/day/2072-03-06");
        await desk.Press("Withdraw");
        await desk.Shows("the feed of revision 1 is withdrawn");
    }
}
