using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Validates and stores a demand feed as soon as it arrives, so that errors can be fixed before the night's run.</summary>
internal sealed class FeedIntake(
    SetupRepository setups, NightRepository nights, DayRecordReader records, ReplanService replans, DocumentStore store, TimeProvider clock,
    ILogger<FeedIntake> log)
{
    /// <summary>A correction that keeps less than this share of a date's tonnes is more often a file that was cut short.</summary>
    private const double LeastUsualShare = 0.5;

    public async Task<(IReadOnlyList<FedDate> Days, IReadOnlyList<InputProblem> Warnings)> Receive(NamedFile file, FeedSender sender)
    {
        var (setup, problems) = ((await setups.GetRequired()).Setup, new ProblemList());
        var (_, days, skipped) = ScenarioReader.ReadFeed(await store.GetFiles(setup.FilesId), file, problems);
        if (days.Count > InputLimits.Dates)
        {
            throw new BadInputException($"{file.Name}: it holds {days.Count:N0} dates, over the limit of {InputLimits.Dates} in one feed");
        }

        var feeds = days.OrderBy(day => day.Key)
            .Select(day => new Feed(day.Key, 0, Digest(day), day.Count(), day.Sum(row => row.Tonnes), file.Name, "", default) { By = sender.By })
            .ToList();
        var alerts = await Shrinking(feeds, sender);
        if (skipped.Count > 0)
        {
            var text = string.Join('\n', skipped.Take(50).Prepend("A feed was taken without its bad rows; mend them and send it again."));
            alerts.Add(new Alert($"{AlertKinds.RowsSkipped}/{Document.Of(file.Content).Id[..12]}", AlertKinds.RowsSkipped, null, null, text));
        }

        var previewed = sender.WantsPreview ? await Preview(feeds, file) : [];
        var received =
            await nights.Receive(file, [.. feeds.ExceptBy(previewed.Select(day => day.Feed.Date), feed => feed.Date)], sender.Receipt, alerts);
        var now = clock.GetUtcNow();
        foreach (var (feed, isNew) in received)
        {
            if (isNew && feed.Revision > 1 && setup.Settings.ShiftStartOn(feed.Date) <= now
                && !NightStarter.IsShiftOver(feed.Date, setup.Settings, now))
            {
                problems.Add(
                    ProblemCode.ShiftUnderWay, file.Name, $"the shift of {feed.Date:O} is under way, so only what has not begun is planned again");
            }

            var date = Sql.Key(feed.Date);
            log.FeedReceived(file.Name, isNew ? "is" : "repeats", feed.Revision, date);
        }

        problems.Warnings.ToList().ForEach(log.FeedWarning);
        return ([.. received.Select(day => new FedDate(day.Feed, day.IsNew)).Concat(previewed).OrderBy(day => day.Feed.Date)],
            problems.ToInputProblems());
    }

    /// <summary>Asks a sender who can answer, and raises an alert for the inbox, which cannot.</summary>
    private async Task<List<Alert>> Shrinking(List<Feed> feeds, FeedSender sender)
    {
        List<Alert> alerts = [];
        foreach (var feed in sender.IsConfirmed ? [] : feeds)
        {
            if (await nights.StandingFeed(feed.Date) is { } before && feed.Tonnes < LeastUsualShare * before.Tonnes)
            {
                var text = $"The feed {feed.FileName} cuts {feed.Date:O} from {before.Tonnes:#,0.###} t to {feed.Tonnes:#,0.###} t.";
                alerts.Add(sender.Receipt is null
                    ? throw new BadHttpRequestException($"{text}\nIf that is right, confirm it.", StatusCodes.Status428PreconditionRequired)
                    : new Alert(
                        $"{AlertKinds.FeedShrank}/{feed.Date:O}/{before.Revision}", AlertKinds.FeedShrank, feed.Date, null,
                        $"{text}\nIf that is wrong, withdraw it in the day's log."));
            }
        }

        return alerts;
    }

    /// <summary>Starts a preview for each date whose orders the feed would change while trucks can still follow them.</summary>
    private async Task<List<FedDate>> Preview(List<Feed> feeds, NamedFile file)
    {
        List<FedDate> previewed = [];
        foreach (var feed in feeds)
        {
            if (await records.Read(feed.Date) is { InForce.Run: { } run, IsShiftOver: false } record && record.Feed?.Digest != feed.Digest)
            {
                var change = DayChange.None(feed.By) with { Feed = feed with { ContentId = await store.Put(file.Content) } };
                previewed.Add(new FedDate(feed, IsNew: false, await replans.Preview(run, change)));
            }
        }

        return previewed;
    }

    private static string Digest(IEnumerable<Demand> rows) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\0', rows.Select(row => $"{row.Site}\0{row.Material}\0{row.Tonnes:R}").Order(StringComparer.Ordinal)))));
}

/// <param name="Receipt">An inbox file's idempotency key. Null for an upload.</param>
/// <param name="IsConfirmed">Whether a feed that drops most of a date's tonnes is meant.</param>
/// <param name="WantsPreview">Whether dates that have orders get a preview, and their feed waits until that is published.</param>
internal sealed record FeedSender(string? Receipt, string? By = null, bool IsConfirmed = false, bool WantsPreview = false);

/// <param name="Preview">The first step of the date's preview, for the caller to send.</param>
internal sealed record FedDate(Feed Feed, bool IsNew, Step? Preview = null);
