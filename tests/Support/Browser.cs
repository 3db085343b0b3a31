using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace CwPipeline.Tests.Support;

/// <summary>One page in the machine's own Chromium. Any script error, dialog, or request to another host fails the test.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium, IPage page, string origin) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private readonly ConcurrentQueue<string> troubles = [];

    public IPage Page => page;

    public static string Executable()
    {
        var path = Environment.GetEnvironmentVariable("CW_TEST_CHROMIUM") ?? Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Skip.If(path is null, "No Chromium is installed. CW_TEST_CHROMIUM may name one.");
        return path;
    }

    public static async Task<Browser> Open(Served served, string locale = "en-GB", int width = 1280)
    {
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = Executable() });
        return await Open(driver, chromium, $"{served.Http.BaseAddress}", locale, width);
    }

    /// <summary>Another device, with its own storage and connection. It shares this one's Chromium, so dispose of it first.</summary>
    public Task<Browser> OpenAnother(string locale = "en-GB", int width = 1280) => Open(null, chromium, origin, locale, width);

    private static async Task<Browser> Open(IPlaywright driver, IBrowser chromium, string origin, string locale, int width)
    {
        var context = await chromium.NewContextAsync(
            new() { BaseURL = origin, Locale = locale, ViewportSize = new() { Width = width, Height = 800 } });
        context.SetDefaultTimeout(120_000);
        Assertions.SetDefaultExpectTimeout(120_000);
        var browser = new Browser(driver, chromium, await context.NewPageAsync(), origin);
        context.WebError += (_, error) => browser.troubles.Enqueue(error.Error);
        context.Dialog += (_, dialog) =>
        {
            browser.troubles.Enqueue($"a dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        context.Console += (_, message) => browser.NoteIf(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        context.Request += (_, request) => browser.NoteIf(!request.Url.StartsWith(origin, StringComparison.Ordinal), request.Url);
        return browser;
    }

    /// <summary>Loads an address afresh, and waits until its page is drawn.</summary>
    public async Task Visit(string address)
    {
        await page.GotoAsync("about:blank");
        await page.GotoAsync(address);
        await page.Locator("main[aria-busy=false], body > h1").WaitForAsync(new() { State = WaitForSelectorState.Attached });
    }

    public Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public Task Follow(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First.ClickAsync();

    public Task Shows(string text) => Assertions.Expect(page.Locator("body")).ToContainTextAsync(text);

    public async ValueTask DisposeAsync()
    {
        await (driver is null ? page.Context.DisposeAsync() : chromium.DisposeAsync());
        driver?.Dispose();
        Assert.Empty(troubles);
    }

    private void NoteIf(bool isTrouble, string text)
    {
        if (isTrouble)
        {
            troubles.Enqueue(text);
        }
    }
}
