using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Validates and stores a demand feed as soon as it arrives, so that errors can be fixed before the night's run.</summary>
internal sealed class FeedIntake(SetupRepository setups, NightRepository nights, DocumentStore store, TimeProvider clock, ILogger<FeedIntake> log)
{
    public async Task<(IReadOnlyList<(Feed Feed, bool IsNew)> Days, IReadOnlyList<InputProblem> Warnings)> Receive(NamedFile file, string? receipt)
    {
        var (setup, problems) = ((await setups.GetRequired()).Setup, new ProblemList());
        var (_, days, skipped) = ScenarioReader.ReadFeed(await store.GetFiles(setup.FilesId), file, problems);
        if (days.Count > InputLimits.Dates)
        {
            throw new BadInputException($"{file.Name}: it holds {days.Count:N0} dates, over the limit of {InputLimits.Dates} in one feed");
        }

        var received = await nights.Receive(
            file,
            [
                .. days.OrderBy(day => day.Key)
                    .Select(day => new Feed(day.Key, 0, Digest(day), day.Count(), day.Sum(row => row.Tonnes), file.Name, "", default)),
            ],
            receipt,
            skipped.Count == 0 ? null : new Alert(
                $"{AlertKinds.RowsSkipped}/{Document.Of(file.Content).Id[..12]}", AlertKinds.RowsSkipped, null, null,
                string.Join('\n', skipped.Take(50).Prepend("A feed was taken without its bad rows; mend them and send it again."))));
        var now = clock.GetUtcNow();
        foreach (var (feed, _) in received.Where(day => day is { IsNew: true, Feed.Revision: > 1 }))
        {
            if (setup.Settings.ShiftStartOn(feed.Date) <= now && !NightStarter.IsShiftOver(feed.Date, setup.Settings, now))
            {
                problems.Add(ProblemCode.ShiftUnderWay, file.Name, $"the shift of {feed.Date:O} is under way, and is planned again from its start");
            }
        }

        problems.Warnings.ToList().ForEach(log.FeedWarning);
        foreach (var (feed, isNew) in received)
        {
            var date = Sql.Key(feed.Date);
            log.FeedReceived(file.Name, isNew ? "is" : "repeats", feed.Revision, date);
        }

        return (received, problems.ToInputProblems());
    }

    private static string Digest(IEnumerable<Demand> rows) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\0', rows.Select(row => $"{row.Site}\0{row.Material}\0{row.Tonnes:R}").Order(StringComparer.Ordinal)))));
}
