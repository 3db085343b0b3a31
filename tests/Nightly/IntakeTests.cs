using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Ingestion.Intake;
using CwPipeline.Nights;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Scheduling;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Nightly;

/// <summary>Two ingestion processes on one store and one inbox. It is noon in Shanghai on 1 March, and nights start at 20:00.</summary>
public sealed class IntakeTests : IAsyncLifetime, IDisposable
{
    private const string Header = "date,site,tonnes\n";

    private readonly Workspace workspace = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 3, 1, 4, 0, 0, TimeSpan.Zero));
    private readonly PlatformOptions options;
    private TestProcess[] processes = [];

    public IntakeTests() => options = new PlatformOptions { Data = workspace.Data };

    private TestProcess One => processes[0];

    public async Task InitializeAsync()
    {
        await Restart();
        var setup = SetupFiles.Read(workspace.Scenario, new ProblemList());
        await One.Get<SetupRepository>().Store(setup.Files, setup.Settings, mayGoBack: true);
    }

    public Task DisposeAsync() => Task.WhenAll(processes.Select(process => process.DisposeAsync().AsTask()));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_fed_date_starts_once_at_its_tick_through_restarts()
    {
        await Drop("feed.csv", "2026-03-02,S1,30\n2026-03-03,S1,45\n");
        await Pass(TimeSpan.FromHours(7.9));
        Assert.Empty(await Runs());

        await Pass(TimeSpan.FromHours(0.1));
        await Restart();
        await Pass(TimeSpan.FromMinutes(1));

        Assert.Equal(new DateOnly(2026, 3, 2), Assert.Single(await Runs()).Date);
        Assert.Empty(await Alerts());
    }

    [Fact]
    public async Task Missed_nights_are_caught_up_with_tomorrow_first_and_the_rest_one_by_one()
    {
        await Drop("feed.csv", "2026-03-02,S1,30\n2026-03-03,S1,30\n2026-03-04,S1,30\n2026-03-05,S1,30\n");
        await Pass(TimeSpan.FromHours(2 * 24 + 9));

        foreach (var day in (int[])[4, 2, 3])
        {
            var run = Assert.Single(await One.Get<RunRepository>().Running());
            Assert.Equal(day, run.Date?.Day);
            await One.Get<RunCoordinator>().Cancel(run.Id);
            await Pass(TimeSpan.FromSeconds(1));
        }

        Assert.Equal(3, (await Runs()).Count);
    }

    [Fact]
    public async Task A_missing_feed_raises_one_alert_and_starts_its_run_when_it_comes()
    {
        await Pass(TimeSpan.FromHours(19.5));
        await Restart();
        await Pass(TimeSpan.FromSeconds(1));
        Assert.Equal("missing-feed/2026-03-02", Assert.Single(await Alerts()).Id);

        await Drop("late.csv", "2026-03-02,S1,30\n");

        // Half an hour before the shift, half of that is left for the design.
        var run = Assert.Single(await Runs());
        Assert.InRange((run.Command.Request.Night.Cutoff - run.StartedAt).TotalMinutes, 14, 15);
        Assert.Empty(await Alerts());
    }

    [Fact]
    public async Task A_run_that_is_long_past_its_cutoff_raises_an_alert()
    {
        await Drop("feed.csv", "2026-03-02,S1,30\n");
        await Pass(TimeSpan.FromHours(8));
        await Pass(TimeSpan.FromHours(1.5));

        Assert.Equal(AlertKinds.RunLate, Assert.Single(await Alerts()).Kind);
    }

    [Fact]
    public async Task A_night_that_cannot_start_raises_an_alert()
    {
        await Drop("feed.csv", "2026-03-02,S1,30\n");
        await One.Get<Database>().Write(sql => sql.Execute("DELETE FROM documents WHERE kind = 'Feed'"));
        await Restart();

        await Pass(TimeSpan.FromHours(8));

        Assert.Contains("2026-03-02 cannot start: the store has lost the Feed", Assert.Single(await Alerts()).Message);
    }

    [Fact]
    public async Task Only_a_real_correction_makes_a_revision_and_each_started_one_keeps_its_run()
    {
        await Pass(TimeSpan.FromHours(9));
        await Drop("feed.csv", "2026-03-02,S1,30\n2026-03-02,S2,15\n");
        await Drop("same.csv", "2026-03-02,S2,15.0\r\n2026-03-02,S1,30\r\n");
        await Drop("feed.csv", "2026-03-02,S1,60\n2026-03-02,S2,15\n");
        await Restart();
        await Settle();

        Assert.Equal([45, 75], await Tonnes());
        Assert.Equal(2, (await Runs()).Count);
    }

    [Fact]
    public async Task A_file_that_is_still_growing_is_not_read()
    {
        Write("feed.csv", Header);
        foreach (var site in (string[])["S1", "S2", "S3"])
        {
            await Pass(One.Get<NightOptions>().SettleTime * 0.8);
            File.AppendAllText(InInbox("feed.csv"), $"2026-03-02,{site},30\n");
        }

        await Settle();

        Assert.Equal([90], await Tonnes());
    }

    [Fact]
    public async Task Nor_is_one_that_stalls_in_mid_line_or_has_a_temporary_name()
    {
        Write("feed.csv.part", Header + "2026-03-02,S1,30\n");
        await Drop("feed.csv", "2026-03-02,S1,3");
        Assert.Empty(await Tonnes());

        File.AppendAllText(InInbox("feed.csv"), "00");
        await Settle();
        await Pass(TimeSpan.FromMinutes(1));

        Assert.Equal([300], await Tonnes());
    }

    [Fact]
    public async Task Nor_is_one_that_its_writer_still_has_open()
    {
        Write("feed.csv", Header + "2026-03-02,S1,30\n");
        await using (new FileStream(InInbox("feed.csv"), FileMode.Append, FileAccess.Write, FileShare.Read))
        {
            await Settle();
            await Pass(TimeSpan.FromMinutes(5));
            Assert.Empty(await Tonnes());
        }

        await Pass(TimeSpan.FromSeconds(1));
        Assert.Equal([30], await Tonnes());
    }

    [Fact]
    public async Task A_bad_file_is_refused_whole_with_its_row_and_is_kept()
    {
        await Drop("bad.csv", "2026-03-02,S1,30\n2026-03-03,S9,30\n");
        await Drop("notes.docx", "\n");
        await Drop("good.csv", "2026-03-04,S1,15\n");
        await Pass(TimeSpan.FromHours(1.1));

        Assert.Equal([15], await Tonnes());
        Assert.Collection(
            await Alerts(),
            alert => Assert.Contains("bad.csv, row 3: the site 'S9'", alert.Message),
            alert => Assert.Contains("notes.docx: a feed must be", alert.Message));
        Assert.Equal((0, 1, 2), (Files(""), Files("accepted"), Files("rejected")));

        int Files(string folder) => Directory.GetFiles(InInbox(folder)).Length;
    }

    private string InInbox(string name) => Path.Combine(Directory.CreateDirectory(One.Get<NightOptions>().Inbox).FullName, name);

    private void Write(string name, string text)
    {
        File.WriteAllText(InInbox(name), text);
        File.SetLastWriteTimeUtc(InInbox(name), clock.GetUtcNow().UtcDateTime);
    }

    private Task Drop(string name, string rows)
    {
        Write(name, Header + rows);
        return Settle();
    }

    private async Task Settle()
    {
        await Pass(TimeSpan.Zero);
        await Pass(One.Get<NightOptions>().SettleTime);
    }

    private Task Pass(TimeSpan time)
    {
        clock.Advance(time);
        return Task.WhenAll(processes.Select(process => Task.Run(async () =>
        {
            await process.Get<FeedInbox>().Run(CancellationToken.None);
            await process.Get<Scheduler>().Run(CancellationToken.None);
        })));
    }

    private async Task Restart()
    {
        await DisposeAsync();
        processes = [new TestProcess(options, clock), new TestProcess(options, clock)];
        await Task.WhenAll(processes.Select(process => process.StartBus()));
    }

    private Task<List<Run>> Runs() => One.Get<RunRepository>().All();

    private async Task<List<Alert>> Alerts() => (await One.Get<AlertRepository>().All()).FindAll(alert => alert.ClearedAt is null);

    private async Task<IEnumerable<double>> Tonnes() => await Task.WhenAll(
        (await One.Get<NightRepository>().All()).Select(async night => (await One.Get<DocumentStore>().Get<Feed>(night.FeedId)).Tonnes));
}
