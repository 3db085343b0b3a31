using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Domain.Schemes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Fallback;
using CwPipeline.Platform.Runs;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Nightly;

public sealed class ServeTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Little();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_night_past_its_cutoff_gets_orders_under_the_last_nights_scheme_and_an_alert()
    {
        string designed;
        await using (var served = await Served.Start(workspace))
        {
            await served.Feed("2025-03-01");
            designed = await served.Orders("2025-03-01");
            Assert.Equal(
                File.ReadAllText(Path.Combine(designed, "dispatch.csv")), await served.Http.GetStringAsync("/api/nights/2025-03-01/dispatch.csv"));
            Assert.Equal(HttpStatusCode.NotFound, (await served.Http.GetAsync("/api/nights/2025-03-02/dispatch.csv")).StatusCode);
        }

        // A study's scheme must not come into force.
        (await workspace.Do("run", "--time-limit", "0")).Expect(ExitCode.Done);
        await using var webhook = await HttpReceiver.Start(refusals: 1);
        await using var hurried = await Served.Start(workspace, ("Cw:DesignTime", "00:00:00"), ("Cw:Webhook", webhook.Url));
        await hurried.Feed("2025-03-02");
        var orders = await hurried.Orders("2025-03-02");

        Assert.NotEqual(File.ReadAllText(workspace.Output("fees.csv")), File.ReadAllText(Path.Combine(designed, "fees.csv")));
        Assert.Equal(File.ReadAllText(Path.Combine(designed, "fees.csv")), File.ReadAllText(Path.Combine(orders, "fees.csv")));
        Assert.Contains("had not finished", (string)JsonNode.Parse(File.ReadAllText(Path.Combine(orders, "summary.json")))["fallbackReason"]);
        Assert.Equal("design-abandoned", (string)Assert.Single(await hurried.Items("/api/alerts"))["kind"]);
        await Wait.Until("the webhook has the alert", () => !webhook.Bodies.IsEmpty);
        Assert.Equal("2025-03-02", (string)JsonNode.Parse(Assert.Single(webhook.Bodies))["date"]);
        Assert.Contains("3 decisions is intact", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
    }

    [Fact]
    public async Task A_night_that_falls_back_gets_the_same_green_orders_as_one_that_waits_for_approval()
    {
        using var town = new Workspace();
        town.Settings("""{ "shiftHours": 5, "greenTolerance": 0.2 }""");
        (await town.Do("plan")).Expect(ExitCode.Done);

        var (fallback, proposal) = (await Night("2025-03-01", ("Cw:DesignTime", "00:00:00")), await Night("2025-03-02", ("Cw:Approval", "manual")));

        Assert.Equal((true, true), (fallback["fallbackReason"] is not null, proposal["proposal"] is not null));
        Assert.Equal($"{proposal["dispatch"]}", $"{fallback["dispatch"]}");
        Assert.True((double)fallback["dispatch"]["pollution"] < (double)town.Summary["dispatch"]["pollution"]);

        async Task<JsonNode> Night(string date, (string, string) setting)
        {
            await using var served = await Served.Start(town, setting);
            return await served.Json($"{await served.Night(date, town.Demand)}/files/summary.json");
        }
    }

    [Fact]
    public async Task A_night_that_fails_is_retried_with_the_mended_setup()
    {
        await using (var served = await Served.Start(workspace, ("Cw:DesignTime", "00:00:00")))
        {
            await served.Feed("2150-01-01");
        }

        // The feed was good when it came, but its site has since gone from the setup.
        var sites = File.ReadAllText(workspace.Input("sites.csv"));
        File.WriteAllText(workspace.Input("sites.csv"), sites.Replace("S1,production", "S1,facility", StringComparison.Ordinal));
        await using var again = await Served.Start(workspace);
        var step = await again.Get<NightStarter>().Start((await again.Get<NightRepository>().Unpublished()).Single());
        await Wait.Until("it fails", async () => (await again.Get<RunRepository>().Get(step.RunId)).State == RunState.Failed);
        Assert.Contains("demand.csv, row 2: 'S1' is not a production", (await workspace.OnStore("alerts")).Output);

        File.WriteAllText(workspace.Input("sites.csv"), sites);
        Assert.Contains("Stored setup 3", (await workspace.OnStore("setup", "store", workspace.Scenario)).Output);
        (await workspace.OnStore("runs", "retry", $"{step.RunId}")).Expect(ExitCode.Done);

        Assert.Contains("dispatch.csv", Directory.GetFiles(await again.Orders("2150-01-01")).Select(Path.GetFileName));
        Assert.Contains("No alerts", (await workspace.OnStore("alerts")).Output);
        Assert.Matches("2150-01-01 +1 .* completed", (await workspace.OnStore("nights")).Output);
    }

    [Fact]
    public async Task The_api_tells_new_from_repeated_from_bad()
    {
        await using var served = await Served.Start(workspace);
        const string Feed = "date,site,tonnes\n2150-01-01,S1,30\n";

        Assert.Equal(HttpStatusCode.Created, (await served.Post(Feed)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await served.Post(Feed)).StatusCode);
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await served.Post(Feed, "text/plain")).StatusCode);
        var bad = await served.Post(Feed + "2150-01-01,S2,-4\n");
        Assert.Equal(HttpStatusCode.UnprocessableEntity, bad.StatusCode);
        Assert.Contains("feed.csv, row 3", await bad.Content.ReadAsStringAsync());
        Assert.Equal("scheduled", (string)Assert.Single(await served.Items("/api/nights"))["state"]);

        served.Http.DefaultRequestHeaders.Host = "elsewhere.example";
        Assert.Equal(HttpStatusCode.Forbidden, (await served.Post(Feed)).StatusCode);
    }

    [Fact]
    public void A_night_falls_back_once_and_only_from_its_design()
    {
        var night = new RunRequest(Guid.Empty, Job.Design, null, 1, null) { Night = new Night("feed", "setup", default) };
        var failure = new RunFailed(Guid.Empty, FailureKind.CheckFailed, "refused");

        var abandoned = Assert.IsType<DesignAbandoned>(FallbackPolicy.NextMessage(new DecisionMade(night, "decision"), failure));

        Assert.IsType<DesignAbandoned>(FallbackPolicy.NextMessage(new NetworkBuilt(night, "", "", "", ""), failure));
        Assert.Same(failure, FallbackPolicy.NextMessage(new DecisionMade(abandoned.Request, "decision"), failure));
        Assert.Same(failure, FallbackPolicy.NextMessage(new DecisionMade(night with { Night = null }, "decision"), failure));
        Assert.Same(failure, FallbackPolicy.NextMessage(new ScenarioIngested(night, "", ""), failure));
    }

    [Fact]
    public void The_scheme_in_force_is_fitted_to_todays_sites_and_ranges()
    {
        var fleet = TinyDay.Scenario.Fleets[0].Id;
        var old = new Scheme([new("F", fleet, "mixed", -50), new("gone", fleet, "mixed", 1), new("F", "sold", "mixed", 1)], [new("sold", 3)]);

        var fitted = SchemeInForceService.AdaptToDay(old, TinyDay.Scenario);

        Assert.Equal([new Fee("F", fleet, "mixed", TinyDay.Scenario.Settings.MinFee)], fitted.Fees);
        Assert.Empty(fitted.Bonuses);
    }

    [Theory]
    [InlineData("""{ "Cw": { "Schedual": "0 20 * * *" } }""", "Cw:Schedual is unknown")]
    [InlineData("""{ "Cw": { "Schedule": "at eight" } }""", "must be a cron expression")]
    [InlineData("""{ "Cw": { "DesignTime": 60 } }""", "Cw:DesignTime must be a time")]
    [InlineData("""{ "Cw": { "Seed": "one" } }""", "Cw:Seed")]
    [InlineData("""{ "Cw": { "Scenario": "nowhere" } }""", "nowhere: there is no such scenario folder")]
    [InlineData("""{ "ConnectionStrings": { "RabbitMq": "secret" } }""", "RabbitMq is not an address")]
    [InlineData("""{ "ConnectionStrings": { "SqlServer": "secret" } }""", "SqlServer is not a connection string")]
    [InlineData("""{ "Cw": """, "cannot be read")]
    public async Task A_wrong_configuration_is_refused_at_start(string json, string complaint)
    {
        File.WriteAllText(workspace.PathOf("config.json"), json);

        var errors = (await workspace.OnStore("serve", "--config", workspace.PathOf("config.json"))).Expect(ExitCode.BadInput).Errors;

        Assert.Contains(complaint, errors);
        Assert.DoesNotContain("secret", errors);
    }

    [Fact]
    public async Task One_role_is_refused_without_a_broker() =>
        Assert.Contains("needs a broker", (await workspace.OnStore("serve", "--role", "reporting")).Expect(ExitCode.BadInput).Errors);
}
