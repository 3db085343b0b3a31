using System.Text;
using CwPipeline.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

public class SetupPageTests
{
    [SkippableFact]
    public async Task From_an_edit_through_its_problems_to_the_history_in_both_languages()
    {
        const string Hostile = "<img src=x onerror=alert(1)>";
        Browser.Executable();
        using var workspace = Workspace.Hamlet();
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15, "currency": "CNY" }""");
        await using var served = await Served.Start(workspace);
        await using var browser = await Browser.Open(served, width: 390);
        var page = browser.Page;
        await browser.Visit("/");
        await browser.Follow("Setup");

        await browser.Press("Add a row");
        foreach (var (column, text) in new[] { ("site", Hostile), ("kind", "production"), ("lat", "30.6"), ("lon", "104.11") })
        {
            await Cell(column, 6).FillAsync(text);
        }

        await browser.Follow("Review the changes");
        await browser.Shows("E301 trucks_per_interval is empty");
        await browser.Follow("sites.csv");
        await Expect(page.Locator(".grid tr.bad th")).ToHaveTextAsync("6");
        await Cell("trucks_per_interval", 6).FillAsync("1");
        await browser.Press("Remove row 5");
        await Expect(Cell("site", 5)).ToHaveValueAsync(Hostile);
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await page.Locator(".tabs").GetByText("Trucks").ClickAsync();
        await browser.Shows("There are no rows.");
        await Upload("plate,fleet\n川A1,diesel\n", "Upload and review");
        await browser.Shows("Added: 1. Changed: 0. Removed: 1.");
        await browser.Shows("川A1");
        await page.GetByLabel("Your name").FillAsync("Wang");
        await browser.Press("Save the setup");
        await browser.Shows("Version 2 is saved.");
        await browser.Shows("Wang · The console");
        await browser.Shows(Hostile);

        var night = await served.Night("2150-01-01", "date,site,tonnes\n2026-03-02,S1,900\n");
        await browser.Press("中文");
        await browser.Shows("第 2 版已保存");
        await browser.Visit("/#/setup/trucks");
        await Upload("plate,fleet\n川A1,desel\n", "上传并核对");
        await browser.Shows("车队表中没有车队 'desel'；是否应为 'diesel'？");
        await browser.Press("全部放弃");
        await browser.Follow("每日计划");
        await browser.Shows("2150-01-01 的指令未能满足全部需求");
        await browser.Shows("补贴（CNY）");
        await browser.Visit($"/#/run/{night[^36..]}");
        await browser.Shows("车辆不足：可用的 1 辆车已全部派出");
        var report = await page.RunAndWaitForPopupAsync(() => browser.Follow("报告"));
        await Expect(report.Locator("body")).ToContainTextAsync("金额单位：CNY。");

        ILocator Cell(string column, int row) => page.GetByLabel($"{column}, row {row}", new() { Exact = true });

        async Task Upload(string text, string button)
        {
            await page.Locator("input[type=file]")
                .SetInputFilesAsync(new FilePayload { Name = "车辆.csv", MimeType = "", Buffer = Encoding.UTF8.GetBytes(text) });
            await browser.Press(button);
        }
    }
}
