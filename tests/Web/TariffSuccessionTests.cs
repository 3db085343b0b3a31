using System.Net;
using System.Text;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.Playwright.Assertions;

namespace CwPipeline.Tests.Web;

/// <summary>Rival and successive tariffs: which holds when, and what the pages, notices, alerts and audit trail say of each.</summary>
public sealed class TariffSuccessionTests : IDisposable
{
    private const string Monthly = """, "tariffPeriod": "monthly" """;

    private static readonly object Yes = new { approve = true, reason = "Consulted on.", name = "Fee office" };

    private readonly ShiftedClock clock = new("2026-03-21 12:00");
    private readonly Workspace workspace = Week.Create(Monthly);

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public async Task A_superseded_tariff_says_when_it_held_and_what_replaced_it()
    {
        Browser.Executable();
        await using var served = await Start();
        await using var browser = await Browser.Open(served);
        var never = await Proposed(served);
        await served.Send($"/api/tariffs/{never}/ruling", Yes, HttpStatusCode.OK);
        var first = await Enter(served, never, 3.12);
        await served.Send($"/api/tariffs/{first}/ruling", Yes, HttpStatusCode.OK);
        clock.Set("2026-04-03 12:00");
        var second = await Enter(served, never, 2.5);
        await served.Send($"/api/tariffs/{second}/ruling", Yes, HttpStatusCode.OK);

        Assert.Equal($"superseded 2026-04-01  {first}", await Standing(never));
        Assert.Equal($"inForce 2026-04-01 2026-04-09 {second}", await Standing(first));
        Assert.Contains("Superseded before its first day, 2026-04-01. It never came into force.", await Notice(never));
        Assert.Contains("In force from 2026-04-01 to 2026-04-09.", await Notice(first));
        var today = await served.Json("/api/scheme");
        var next = Assert.Single(today["upcoming"].AsArray());
        Assert.Equal($"2026-04-03 {first} 2026-04-10 {second}", $"{today["date"]} {today["runId"]} {next["from"]} {next["runId"]}");
        await browser.Visit("/#/fees");
        await Expect(browser.Page.Locator("section", new() { HasText = "In force today, 2026-04-03" })).ToContainTextAsync("3.12");
        await Expect(browser.Page.Locator("section", new() { HasText = "Comes into force on 2026-04-10" })).ToContainTextAsync("2.50");

        await StoreSetup(Monthly, "");
        var night = (await served.Night("2026-04-15", SharedHamlet.Demand))[^36..];
        clock.Set("2026-04-15 12:00");

        Assert.Equal($"superseded 2026-04-01 2026-04-09 {second}", await Standing(first));
        Assert.Equal($"superseded 2026-04-10 2026-04-14 {night}", await Standing(second));
        var (notice, tariffs) = (await Notice(first), await served.Get<TariffRepository>().All());
        Assert.All(["Superseded. It was in force from 2026-04-01 to 2026-04-09.", "Issued on 2026-03-21.", "已被取代", second], text =>
            Assert.Contains(text, notice));
        Assert.Contains("Replaced from 2026-04-15 by a nightly scheme.", await Notice(second));
        var stored = await served.Get<DocumentStore>().GetFiles(TariffRepository.Find(tariffs, Guid.Parse(first)).Ruling.NoticeId);
        Assert.Matches("(?s)until another tariff replaces it.*Issued on 2026-03-21", Encoding.UTF8.GetString(stored[0].Content));
        Assert.Matches($"{second} +Fee office +2026-04-14 +night {night}", (await workspace.OnStore("tariffs")).Output);
        await browser.Visit($"/#/tariffs/{first}");
        await browser.Shows("Superseded. It was in force from 2026-04-01 to 2026-04-09.");
        await browser.Follow("Replaced from 2026-04-10 by a tariff.");
        await browser.Shows("Replaced from 2026-04-15 by a nightly scheme.");

        Task<string> Notice(string run) => served.Http.GetStringAsync($"/api/tariffs/{run}/notice");

        async Task<string> Standing(string run)
        {
            var tariff = (await served.Json($"/api/tariffs/{run}"))["tariff"];
            return $"{tariff["status"]} {tariff["inForceFrom"]} {tariff["inForceUntil"]} {tariff["replacedBy"]["runId"]}";
        }
    }

    [SkippableFact]
    public async Task An_answer_names_its_rival_and_a_verification_stays_with_its_decision()
    {
        Browser.Executable();
        await using var served = await Start();
        await using var browser = await Browser.Open(served);
        var designed = await Proposed(served);
        var entered = await Enter(served, designed, -4.75);
        await served.Send($"/api/tariffs/{designed}/ruling", new { approve = false, reason = "No.", name = "Fee office" }, HttpStatusCode.OK);
        await served.Send($"/api/tariffs/{entered}/ruling", Yes, HttpStatusCode.OK);

        var cost = (double)(await served.Json($"/api/tariffs/{entered}"))["sheet"]["mean"]["response"]["subsidy"];
        var answers = (await served.Items("/api/decisions")).Take(2).Select(row => row["answers"]).ToList();
        Assert.Equal(["2 tariff true", "1 tariff false"], answers.Select(row => $"{row["number"]} {row["kind"]} {row["isOwnScheme"]}"));
        Assert.Equal(cost, (double)answers[0]["subsidy"], 2);
        Assert.Contains($"decision 2, entered, subsidy {cost:0}", (await workspace.OnStore("audit", "list")).Output);

        await browser.Visit("/#/audit");
        await browser.Press("Verify decision 4");
        await browser.Shows("Decision 4 is verified.");
        await browser.Page.EvaluateAsync("location.hash = '#/audit?offset=0'");
        await browser.Press("Verify decision 1");
        await Expect(browser.Page.Locator("output .notice")).ToContainTextAsync(["Decision 4 is verified.", "Decision 1 is verified."]);
        await browser.Page.EvaluateAsync("location.hash = '#/audit?offset=1'");
        await Expect(browser.Page.Locator(".trail > li")).ToHaveCountAsync(3);
        await Expect(browser.Page.Locator("output .notice")).ToHaveCountAsync(1);
        await Expect(browser.Page.Locator(".trail > li").Last).ToContainTextAsync("Decision 1 is verified.");
        await browser.Follow("Answers decision 1");
        await browser.Shows("Rejected by Fee office.");
    }

    [Fact]
    public async Task Only_a_tariff_that_can_be_answered_has_an_alert()
    {
        await using var served = await Start();
        var designed = await Proposed(served);
        var entered = await Enter(served, designed, 3);
        var refusal = await served.Send($"/api/tariffs/{designed}/alternatives", Own(3.125), HttpStatusCode.UnprocessableEntity);
        Assert.Equal("E312", (string)Assert.Single(refusal["problems"].AsArray())["code"]);

        await StoreSetup(Monthly, """, "tariffPeriod": "nightly" """);
        await Wait.Until("both have lapsed", async () => await Alerted(served) is []);
        await StoreSetup("nightly", "monthly");
        await Wait.Until("both are open again", async () => await Alerted(served) is [_, _]);

        await served.Send($"/api/tariffs/{entered}/ruling", Yes, HttpStatusCode.OK);
        Assert.Empty(await Alerted(served));

        clock.Set("2026-04-24 12:00");
        var late = await Enter(served, designed, 2);
        Assert.Equal("lapsed", (string)(await served.Json($"/api/tariffs/{late}"))["tariff"]["status"]);
        Assert.DoesNotContain(late, await Alerted(served));
    }

    private static object Own(double perTonne) =>
        new { fees = new[] { new { facility = "PLANT", fleet = "north", material = "mixed", perTonne } }, bonuses = Array.Empty<object>() };

    private static async Task<string> Enter(Served served, string like, double perTonne) =>
        (await served.Completed((await served.Send($"/api/tariffs/{like}/alternatives", Own(perTonne), HttpStatusCode.Accepted))["runId"]))[^36..];

    private static async Task<string[]> Alerted(Served served) =>
    [
        .. (await served.Items("/api/alerts?limit=200")).Where(alert => (string)alert["kind"] == "tariff-proposed")
            .Select(alert => (string)alert["runId"]),
    ];

    /// <summary>The feeds are for dates far ahead, so that no night is planned.</summary>
    private static async Task<string> Proposed(Served served)
    {
        await served.Post(Week.Demand(new DateOnly(2026, 9, 1), 7));
        await Wait.Until("a tariff is proposed", async () => await Alerted(served) is [_]);
        return (await Alerted(served))[0];
    }

    private async Task StoreSetup(string before, string after)
    {
        workspace.Edit("settings.json", before, after);
        (await workspace.OnStore("setup", "store", workspace.Scenario)).Expect(ExitCode.Done);
    }

    private Task<Served> Start() => Served.Start(workspace, services => services.AddSingleton<TimeProvider>(clock));
}
