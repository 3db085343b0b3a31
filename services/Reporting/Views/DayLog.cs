using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Drivers;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Setups;

namespace CwPipeline.Reporting.Views;

/// <summary>One line of a date's log.</summary>
/// <param name="At">In local time.</param>
/// <param name="Kind">feed, orders, setup, ruling or driver; or for a fact, withdrawal or the kind of its disruption.</param>
internal sealed record LogEntry(DateTimeOffset At, string Kind, string Text, string? By)
{
    /// <summary>A fact's number, by which it can be withdrawn.</summary>
    public int? Number { get; init; }

    /// <summary>The revision of a feed or of orders.</summary>
    public int? Revision { get; init; }

    public Guid? RunId { get; init; }

    public DateTimeOffset? WithdrawnAt { get; init; }

    public string? WithdrawnBy { get; init; }

    /// <summary>What the fact says, with local times, so that a form can offer it for correction.</summary>
    public Disruption? Disruption { get; init; }

    public Ban? Ban { get; init; }
}

/// <param name="RunInForce">The run whose orders apply, if any.</param>
/// <param name="NeedsPlanning">Whether the date has something that no orders obey and that no run is working on.</param>
/// <param name="Entries">Oldest first.</param>
internal sealed record DayLogView(
    DateOnly Date, Guid? RunInForce, bool IsRunning, bool NeedsPlanning, bool IsShiftOver, IReadOnlyList<LogEntry> Entries);

/// <summary>A date's record as people read it.</summary>
internal sealed class DayLog(DayRecordReader records, SetupRepository setups, ApprovalService approvals, DriverReportRepository reports)
{
    public async Task<DayLogView> Of(DateOnly date)
    {
        var record = await records.Read(date);
        var zone = TimeZoneInfo.FindSystemTimeZoneById(record.Settings.TimeZone);
        List<LogEntry> entries =
        [
            .. Feeds(record), .. record.Facts.Select(entry => Entry(entry, zone)), .. await Setups(record), .. await Revisions(record),
            .. Drivers(await reports.On(date)),
        ];
        return new DayLogView(
            date, record.InForce?.Run!.Id, record.Running is not null,
            record.Running is null && (record.InForce is { } orders ? !record.IsObeyedBy(orders) : record.Feed is not null), record.IsShiftOver,
            [.. entries.OrderBy(entry => entry.At)
                .Select(entry => entry with { At = Local(entry.At, zone), WithdrawnAt = Local(entry.WithdrawnAt, zone) })]);
    }

    private static DateTimeOffset Local(DateTimeOffset time, TimeZoneInfo zone) => TimeZoneInfo.ConvertTime(time, zone);

    private static DateTimeOffset? Local(DateTimeOffset? time, TimeZoneInfo zone) => time is { } known ? Local(known, zone) : null;

    private static IEnumerable<LogEntry> Feeds(DayRecord record) =>
        from feed in record.Revisions.Select(revision => revision.Feed)
        where feed.IsOriginal()
        let withdrawal = record.WithdrawalOf(feed)
        select new LogEntry(feed.ReceivedAt, "feed", $"the feed {feed.FileName} has {feed.Tonnes:#,0.###} t", feed.By)
        {
            Revision = feed.Revision,
            WithdrawnAt = withdrawal?.AddedAt,
            WithdrawnBy = withdrawal?.By,
        };

    private static LogEntry Entry(FactEntry entry, TimeZoneInfo zone)
    {
        var (fact, change) = (entry.Fact, entry.Fact.Disruptions.ElementAtOrDefault(0));
        var text = fact switch
        {
            { Ban: { } ban } => RuleText.Of(ban),
            { WithdrawnFeed: { } revision } => $"the feed of revision {revision} is withdrawn",
            { Move: { WholeRun: true } move } => $"the run of leg {move.Leg} moves from {change!.Subject} to {fact.Disruptions[1].Subject}",
            { Move: { } move } => $"the load of leg {move.Leg} moves from {change!.Subject} to {fact.Disruptions[1].Subject}",
            { Swap: not null } => $"{change!.Subject} swaps its loads with {fact.Disruptions[1].Subject}",
            _ => ReplanSynopsis.Describe(change!, time => $"{Local(time, zone):HH:mm}"),
        };
        return new LogEntry(
            fact.AddedAt, fact.Ban is not null ? "ban" : $"{change?.Kind.ToString() ?? "withdrawal"}".ToLowerInvariant(), text, fact.By)
        {
            Number = fact.Number,
            WithdrawnAt = entry.WithdrawnAt,
            WithdrawnBy = entry.WithdrawnBy,
            Disruption = change is null ? null : change with { From = Local(change.From, zone), Until = Local(change.Until, zone) },
            Ban = fact.Ban,
        };
    }

    /// <summary>Marks run into thousands, so they are one line. The board has each truck's.</summary>
    private static IEnumerable<LogEntry> Drivers(IReadOnlyList<DriverReport> all)
    {
        var undone = all.Where(report => report.Undoes is not null).DistinctBy(undo => (undo.Truck, undo.Undoes))
            .ToDictionary(undo => (undo.Truck, undo.Undoes));
        var marks = all.Where(report => report.IsMark && !undone.ContainsKey((report.Truck, report.Id)))
            .ToList();
        var incidents =
            from report in all
            let text = Incident(report)
            where text is not null
            select new LogEntry(report.At, "driver", text, report.By) { WithdrawnAt = undone.GetValueOrDefault((report.Truck, report.Id))?.At };
        var summary = $"stops that drivers have marked so far: {marks.Count:N0}";
        return marks.Count == 0 ? incidents : incidents.Append(new LogEntry(marks.Max(mark => mark.At), "driver", summary, By: null));
    }

    private static string? Incident(DriverReport report) => report.Kind switch
    {
        ReportKind.Breakdown => $"the driver of {report.Truck} reports a breakdown",
        ReportKind.Decline => $"the driver of {report.Truck} declines the orders",
        ReportKind.TurnedAway => $"the driver of {report.Truck} is turned away at {report.Task!.Site}",
        ReportKind.Late => $"the driver of {report.Truck} is late for {report.Task!.Site}",
        ReportKind.Revoke => $"the link of {report.Truck} is revoked",
        _ => null,
    };

    private async Task<IEnumerable<LogEntry>> Setups(DayRecord record) =>
        from setup in await setups.All()
        where setup.StoredAt > record.Revisions.FirstOrDefault(revision => revision.Run is not null)?.Run!.StartedAt
            && setup.StoredAt < record.ShiftStart.AddHours(record.Settings.ShiftHours)
        select new LogEntry(setup.StoredAt, "setup", $"version {setup.Version} of the setup is stored", setup.Author?.Name);

    private async Task<List<LogEntry>> Revisions(DayRecord record)
    {
        List<LogEntry> entries = [];
        foreach (var (revision, run) in record.Revisions.Where(revision => revision.Run is not null).Select(revision => (revision, revision.Run!)))
        {
            entries.Add(new LogEntry(
                run.EndedAt ?? run.StartedAt, "orders", $"revision {revision.Number} is {run.StateName}", run.Command.Request.Amendment?.By)
            {
                Revision = revision.Number,
                RunId = run.Id,
            });
            if (await approvals.FindWithTime(run.Id) is var (ruling, at))
            {
                var text = ruling.IsApproval()
                    ? $"the scheme of revision {revision.Number} is approved"
                    : $"the scheme of revision {revision.Number} is rejected";
                entries.Add(new LogEntry(at, "ruling", text, ruling.By) { RunId = run.Id });
            }
        }

        return entries;
    }
}
