using System.Collections.Concurrent;
using CwPipeline.Domain;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>Why a date is looked at.</summary>
internal enum Prompt
{
    /// <summary>Its record may have changed. A first feed still waits for the schedule.</summary>
    Change,

    /// <summary>The schedule has reached it.</summary>
    Due,

    /// <summary>A person wants it planned now, even if that has failed before.</summary>
    Person,
}

/// <summary>
/// Starts the run that brings a date's orders in line with its record, if one is needed: a whole night while that loses nothing, and
/// otherwise a replan of what has not begun. It looks only at the store, so any process may call it at any time, and of two that do,
/// one starts the run.
/// </summary>
internal sealed class DayPlanner(
    Database database, DocumentStore documents, DayRecordReader records, NightStarter starter, ReplanService replans, AlertRepository alerts)
{
    // By date, the record that was last found to need no run, or to allow none. Finding that out again each second would be slow.
    private readonly ConcurrentDictionary<DateOnly, string> settled = [];

    /// <param name="seed">For a whole night. Null for the configured one.</param>
    /// <returns>The new run's first step, for the caller to send.</returns>
    public async Task<Step?> CatchUp(DateOnly date, Prompt prompt = Prompt.Change, int? seed = null)
    {
        var record = await records.Read(date);
        if (record.Revisions.Any(revision => IsStale(revision, record)))
        {
            record = await ReplaceStaleNights(date);
        }

        try
        {
            return record switch
            {
                { Running.IsWholeNight: false } or { InForce: null, Feed: null } => null,
                { MayPlanAfresh: true, Waiting: { } waiting } => await StartWaiting(record, waiting, prompt, seed),
                { Running: not null } => null,
                _ => await StartIfOutOfDate(record, prompt, seed),
            };
        }
        catch (ConflictException) when (prompt != Prompt.Person)
        {
            // Another revision came first, or an earlier date's carry-over is awaited. The next call sees how that ended.
            return null;
        }
    }

    /// <summary>A night that has missed a fact, or whose shift has begun, would send out wrong orders.</summary>
    private static bool IsStale(Revision night, DayRecord record) => night is { Row.State: RunState.Running, IsWholeNight: true }
        && (!record.HasFactsOf(night) || record.IsWithdrawn(night.Feed) || record.Feed is null
            || (record.Now >= record.ShiftStart && !record.IsShiftOver));

    /// <summary>One transaction, so that the date is never left with neither the old run nor a revision to take its place.</summary>
    private Task<DayRecord> ReplaceStaleNights(DateOnly date) => database.Write(async sql =>
    {
        var record = await records.Read(sql, date);
        var stale = record.Revisions.Where(revision => IsStale(revision, record)).ToList();
        foreach (var night in stale)
        {
            await RunCoordinator.Cancel(sql, night.Run!.Id);
        }

        if (stale.Count > 0 && record is { Waiting: null, Feed: not null })
        {
            await RepeatFeed(sql, record, stale[^1]);
        }

        return await records.Read(sql, date);
    });

    /// <summary>Orders that miss a fact may be out already, so their successor does not wait for the schedule.</summary>
    private async Task<Step?> StartWaiting(DayRecord record, Revision waiting, Prompt prompt, int? seed) =>
        prompt == Prompt.Due ? await starter.Start(waiting.Row, seed)
        : prompt == Prompt.Person || (!waiting.Feed.IsOriginal() && record.Revisions.Any(revision => revision.Run is not null))
            || (record.InForce is { } orders && !record.HasFactsOf(orders)) ? await starter.StartNow(waiting.Row, seed)
        : null;

    private async Task<Step?> StartIfOutOfDate(DayRecord record, Prompt prompt, int? seed)
    {
        var (last, orders) = (record.Latest!, record.InForce);
        var failed = last.HasFailed && (record.IsObeyedBy(last) || (orders is null && last.Feed.Digest == record.Feed!.Digest)) ? last : null;
        if (prompt == Prompt.Person && failed is { Feed.Amendment: null, Run.Command.Request.Amendment: null } && record.MayPlanAfresh)
        {
            return await starter.StartNow(failed.Row, seed);
        }

        if (prompt != Prompt.Person && settled.GetValueOrDefault(record.Date) == record.Stamp)
        {
            return null;
        }

        if (orders is not null && record.IsObeyedBy(orders) && record.Waiting is null && !await replans.BreaksSetup(record))
        {
            settled[record.Date] = record.Stamp;
            await Task.WhenAll(record.Revisions.Where(revision => revision.HasFailed).Select(revision => alerts.Clear(AlertId(revision))));
            return null;
        }

        // A night that failed may still be mended by a replan. Anything else would only fail again, or defy whoever cancelled it.
        var mayMend = failed is { IsWholeNight: true } && failed.Feed.Digest == orders?.Feed.Digest;
        if (failed is not null && prompt != Prompt.Person && !mayMend)
        {
            await (orders is null ? Task.CompletedTask : GiveUp(record, failed, $"revision {failed.Number} is {failed.Row.StateName}"));
            return null;
        }

        if (record.MayPlanAfresh && !mayMend)
        {
            var repeated = await database.Write(async sql => (await records.Read(sql, record.Date)).Stamp == record.Stamp
                && await RepeatFeed(sql, record, orders ?? last));
            return repeated ? await CatchUp(record.Date, prompt, seed) : null;
        }

        try
        {
            return await replans.CatchUp(record);
        }
        catch (BadInputException error) when (error is not ConflictException && prompt != Prompt.Person)
        {
            await GiveUp(record, orders!, $"they cannot be replanned: {error.Message}");
            return null;
        }
    }

    /// <summary>Adds a revision for the feed that stands.</summary>
    /// <param name="outdated">The revision that it replaces.</param>
    private async Task<bool> RepeatFeed(Sql sql, DayRecord record, Revision outdated)
    {
        var change = record.LastChangeSince(outdated);
        var (batch, feed) = (new DocumentBatch(), record.Feed! with
        {
            Revision = record.Revisions[^1].Number + 1,
            ReceivedAt = Sql.Time(sql.Now),
            IsRepeat = true,
            BanChange = change?.Fact.Ban is null ? null : new BanChange(change.Fact.Number, change.ChangedBy),
        });
        await NightRepository.AddRevision(sql, feed, batch.Add(feed));
        await documents.Insert(sql, batch);
        return true;
    }

    private static string AlertId(Revision cause) => $"{AlertKinds.OrdersOutOfDate}/{cause.Run!.Id}";

    private Task GiveUp(DayRecord record, Revision cause, string reason)
    {
        settled[record.Date] = record.Stamp;
        var missesBan = record.Standing.Any(fact => fact.Ban is not null && !record.InForce!.Obeyed.Contains(fact.Number));
        return alerts.Raise(new Alert(
            AlertId(cause), missesBan ? AlertKinds.BanNotApplied : AlertKinds.OrdersOutOfDate, record.Date, cause.Run!.Id,
            $"The orders for {record.Date:O} do not obey all of its log, since {reason}. Plan it again, or withdraw what is wrong."));
    }
}
