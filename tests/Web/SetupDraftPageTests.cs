using CwPipeline.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class SetupDraftPageTests
{
    [SkippableFact]
    public async Task A_draft_with_a_phone_and_a_weekly_ban_outlasts_a_download_and_is_saved()
    {
        Browser.Executable();
        using var workspace = Workspace.Little();
        File.WriteAllText(workspace.Input("trucks.csv"), "truck,fleet\nA1,diesel\n");
        File.WriteAllText(workspace.Input("bans.csv"), "hours\n10:30-10:45\n");
        await using var served = await Served.Start(workspace);
        await using var browser = await Browser.Open(served);
        var page = browser.Page;
        await browser.Visit("/#/setup/trucks");
        await Add("Phone", "phone", "+86 028 8555 0100");
        await page.Locator(".tabs").GetByText("Standing bans").ClickAsync();
        await browser.Shows("These hold every day");
        await Add("Days of the week", "days", "Mon-Thu");
        await Add("First day", "from_date", "2026-03-01");
        await page.Locator(".tabs").GetByText("Distances").ClickAsync();

        // The browser fails the test if it asks whether to leave the page.
        var download = await page.RunAndWaitForDownloadAsync(() => browser.Follow("distances.csv"), new() { Timeout = 30_000 });

        Assert.Equal(File.ReadAllText(workspace.Input("distances.csv")), File.ReadAllText(await download.PathAsync()));
        await browser.Shows("Not saved yet: Trucks, Standing bans");
        await browser.Follow("Review the changes");
        await page.GetByLabel("Your name").FillAsync("Wang");
        await browser.Press("Save the setup");
        await browser.Shows("Version 2 is saved.");
        await browser.Visit("/#/setup/trucks");
        await Expect(page.GetByLabel("phone, row 2")).ToHaveValueAsync("+86 028 8555 0100");

        var thursday = await served.Night("2150-01-01", Workspace.LittleDemand);
        await browser.Visit($"/#/run/{thursday[^36..]}");
        await browser.Shows("All trucks may not drive: 10:30–10:45 · Mon Tue Wed Thu · from 2026-03-01 onwards.");

        async Task Add(string title, string column, string text)
        {
            await page.GetByLabel("Add a column").SelectOptionAsync(new SelectOptionValue { Label = title });
            await page.GetByLabel($"{column}, row 2").FillAsync(text);
        }
    }
}
