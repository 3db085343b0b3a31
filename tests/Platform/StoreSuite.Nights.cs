using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Platform;

public abstract partial class StoreSuite
{
    [SkippableFact]
    public async Task Setups_are_versioned_and_a_restart_does_not_go_back()
    {
        Assert.Equal((1, true), await Store("a", mayGoBack: true));
        Assert.Equal((1, false), await Store("a", mayGoBack: true));
        Assert.Equal((2, true), await Store("b", mayGoBack: false));
        Assert.Equal((1, false), await Store("a", mayGoBack: false));
        Assert.Equal(2, (await Other.Get<SetupRepository>().Current()).Value.Setup.Version);
        Assert.Equal((3, true), await Store("a", mayGoBack: true));

        async Task<(int, bool)> Store(string name, bool mayGoBack)
        {
            var (setup, isNew) = await One.Get<SetupRepository>().Store([new NamedFile(name, [1])], new Settings(), mayGoBack);
            return (setup.Version, isNew);
        }
    }

    [SkippableFact]
    public async Task A_repeated_feed_changes_nothing_and_a_corrected_one_keeps_the_old()
    {
        await Receive(One, "first", "receipt");
        await Receive(Other, "first", null);
        await Receive(Other, "second", null);
        await Receive(Other, "first", "receipt");

        Assert.Equal([(1, false), (2, true)], (await One.Get<NightRepository>().All()).Select(night => (night.Revision, night.IsLatest)));
        Assert.True(await One.Get<ReceiptRepository>().WasAccepted("receipt"));
        Assert.Null(await One.Get<ReceiptRepository>().WasAccepted("another"));
    }

    [SkippableFact]
    public async Task A_night_starts_once_and_its_scheme_is_in_force_from_its_date()
    {
        await Receive(One, "first", null);
        var (nights, night) = (One.Get<NightRepository>(), (await Other.Get<NightRepository>().Unpublished()).Single());

        var step = await nights.Start(night, Command(night), new DocumentBatch(), new Settings());
        Assert.Null(await Other.Get<NightRepository>().Start(night, Command(night), new DocumentBatch(), new Settings()));
        await One.Commit(step, Completed(step));
        await nights.MarkPublished(night);

        Assert.Single(await One.Get<RunRepository>().All());
        Assert.Empty(await nights.Unpublished());
        Assert.Equal("record", (await One.Get<AuditLog>().Of(step.RunId)).RecordId);
    }

    [SkippableFact]
    public async Task A_withdrawn_feed_gives_way_to_the_one_before_until_that_withdrawal_is_taken_back()
    {
        await Receive(One, "first", null);
        await Receive(One, "second", null);
        var nights = Other.Get<NightRepository>();

        await One.Get<Database>().Write(sql => One.Get<FactRepository>().Add(sql, new Fact(0, Monday, "Clerk", default) { WithdrawnFeed = 2 }));

        Assert.Equal(("first", "withdrawn"), ((await nights.StandingFeed(Monday)).Digest, (await nights.All())[1].StateName));
        Assert.Equal([true, false], (await nights.All()).Select(night => night.IsWaiting));
        await One.Get<Database>().Write(sql => FactRepository.Withdraw(sql, 1, "Clerk"));
        Assert.Equal(("second", "scheduled"), ((await nights.StandingFeed(Monday)).Digest, (await nights.All())[1].StateName));
    }

    [SkippableFact]
    public async Task A_night_fixes_the_bans_in_force_as_it_starts_and_misses_later_ones()
    {
        await Receive(One, "first", null);
        var (bans, night) = (Other.Get<FactRepository>(), (await One.Get<NightRepository>().Unpublished()).Single());
        await Add(Monday, "lifted");
        await Add(Monday.AddDays(1), "another date");
        await Add(Monday, "二环");
        Assert.Equal((true, false), (await Lift(), await Lift()));

        var step = await One.Get<NightRepository>().Start(night, Command(night), new DocumentBatch(), new Settings());
        await Add(Monday, "late");

        var request = (await Other.Get<RunRepository>().Get(step.RunId)).Command.Request;
        var obeyed = Assert.Single((await Other.Get<DocumentStore>().Get<NightBans>(request.Night.BansId)).Bans);
        Assert.Equal(("二环", "Air office", 3), (obeyed.Ban.Zone, obeyed.By, obeyed.Number));
        Assert.Equal([new OpenWindow(420, 540)], obeyed.Ban.Hours);
        Assert.Equal(["Clerk", null, null, null], (await bans.Bans()).Select(entry => entry.WithdrawnBy));

        Task Add(DateOnly date, string zone) => One.Get<Database>().Write(sql =>
            One.Get<FactRepository>().Add(sql, new Fact(0, date, "Air office", default) { Ban = new Ban { Zone = zone, Hours = [new(420, 540)] } }));

        Task<bool> Lift() => One.Get<Database>().Write(sql => FactRepository.Withdraw(sql, 1, "Clerk"));
    }

    [SkippableFact]
    public async Task A_token_keeps_its_carrier_in_its_sessions()
    {
        var (tokens, other) = (One.Get<TokenRepository>(), Other.Get<TokenRepository>());
        var (limited, city) = (await tokens.Add("Desk", [AccessRole.Dispatcher], "北方运输"), await tokens.Add("City", [AccessRole.Dispatcher]));

        var session = await tokens.SignIn(await other.FindBySecret(limited));

        Assert.Equal(("北方运输", null), ((await other.FindBySession(session)).Carrier, (await other.FindBySecret(city)).Carrier));
    }

    [SkippableFact]
    public async Task A_nights_failure_raises_an_alert_that_later_orders_clear()
    {
        var alerts = Other.Get<AlertRepository>();
        await One.Get<NightRepository>().AlertIfFeedMissing(Monday);
        await Receive(One, "first", null);
        var failing = await StartNight();
        await One.Commit(failing, new RunFailed(failing.RunId, FailureKind.BadInput, "工地 is unknown"));
        Assert.EndsWith("工地 is unknown", Assert.Single(await alerts.All(), alert => alert.ClearedAt is null).Message);
        await alerts.Raise(new Alert("could-not-start", AlertKinds.RunFailed, Monday, null, "It has no run."));

        clock.Advance(TimeSpan.FromMinutes(1));
        var retry = await StartNight();
        await One.Commit(retry, Completed(retry));

        Assert.Equal([true, true, true], (await alerts.All()).Select(alert => alert.ClearedAt is not null));

        async Task<Step> StartNight()
        {
            var night = (await One.Get<NightRepository>().Unpublished()).Single();
            return await One.Get<NightRepository>().Start(night, Command(night), new DocumentBatch(), new Settings());
        }
    }

    [SkippableFact]
    public async Task An_alert_is_logged_once_and_posted_until_it_is_taken()
    {
        var (alerts, rival) = (One.Get<AlertRepository>(), Other.Get<AlertRepository>());
        await One.Get<ReceiptRepository>().Reject(new string('a', 64), "no good");
        var alert = Assert.Single(await alerts.Unlogged());
        await rival.Raise(alert);

        Assert.Equal((true, false), (await alerts.TryClaimForLog(alert), await rival.TryClaimForLog(alert)));
        Assert.Equal((true, false), (await alerts.TryClaimForPost(alert), await rival.TryClaimForPost(alert)));
        clock.Advance(TimeSpan.FromMinutes(2));
        await rival.MarkPosted(Assert.Single(await rival.Unposted()));
        Assert.Empty(await alerts.Unposted());
    }

    private static Task<List<(Feed, bool)>> Receive(TestProcess process, string digest, string receipt) =>
        process.Get<NightRepository>().Receive(new NamedFile("feed.csv", [1]), [new Feed(Monday, 0, digest, 1, 1, "feed.csv", "", default)], receipt);
}
