using System.Text;
using System.Text.RegularExpressions;
using CwPipeline.Domain.Plans;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Views;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;

namespace CwPipeline.Tests.Reporting;

public class QrCodeTests
{
    [SkippableFact]
    public async Task A_sheet_of_thirty_legs_still_prints_on_one_page_with_its_code()
    {
        var executable = Browser.Executable();
        var scenario = RoadDay.Scenario()
            .WithSite("S", site => site with { Name = "Riverside metro station, north shaft", ServiceMinutes = 20 })
            .WithSite("F", site => site with { Name = "Eastern district recycling plant" })
            .WithSettings(settings => settings with { ShiftHours = 16, Traffic = [], Breaks = [new(20, new(480, 510)), new(20, new(1380, 1440))] });
        scenario = scenario with { Demand = [new("S", "mixed", 225)], Fleets = [scenario.Fleets[0] with { BatteryKwh = 400 }, scenario.Fleets[1]] };
        int[] departures = [.. Enumerable.Range(0, 31).Select(leg => 3 + (5 * leg + 1) / 2)];
        var tour = RoadDay.Tour("E-1", "electric", $"D {string.Concat(Enumerable.Repeat("S F ", 15))}D", departures);
        var day = new DispatchSchedule(RoadDay.Checked(scenario, new Plan([.. tour])));
        var links = new Dictionary<string, string> { ["E-1"] = $"https://haul.example/\"><script>/driver.html#{new string('x', 40)}" };
        using var driver = await Playwright.CreateAsync();
        await using var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        var page = await chromium.NewPageAsync();

        foreach (var (language, paper) in new[] { ("en", "Letter"), ("en", "A4"), ("zh", "Letter") })
        {
            var sheets = OrderSheets.Write(day, Localizer.For(language), [day.Trucks[0], day.Trucks[0]], links);
            await page.SetContentAsync(Encoding.UTF8.GetString(sheets.Content));
            var pdf = await page.PdfAsync(new() { Format = paper, Margin = new() { Top = "15mm", Bottom = "15mm", Left = "15mm", Right = "15mm" } });

            Assert.Equal(links["E-1"], await page.Locator("section a:has(svg)").Last.GetAttributeAsync("href"));
            Assert.Equal((language, paper, 2), (language, paper, Regex.Count(Encoding.Latin1.GetString(pdf), @"/Type /Page\b")));
        }
    }
}
