using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>
/// Changes a date's record and replans what has not begun, as one act: at once, or after a preview. A change is checked first, so that a
/// wrong one leaves no trace. Each method returns the new run's first step, for the caller to send.
/// </summary>
internal sealed class ReplanService(
    Database database, DocumentStore documents, DecisionRepository decisions, DayRecordReader records, DayFactsReader reader,
    ReplanDrafter drafter, FactService facts, AmendmentService amendments, AlertRepository alerts)
{
    public async Task<Step> Start(Run earlier, DayChange change) =>
        earlier.Command.Request.Night is null ? await ReplanStudy(earlier, change) : await Start(await RecordOf(earlier), change);

    /// <summary>A replan for what the record holds and the orders in force lack.</summary>
    public Task<Step> CatchUp(DayRecord record) =>
        Start(record, DayChange.None(record.LastChangeSince(record.InForce!)?.ChangedBy), isUnattended: true);

    /// <summary>Plans the change in a run that gives no orders, and leaves the record as it is.</summary>
    public async Task<Step> Preview(Run earlier, DayChange change)
    {
        var record = earlier.Command.Request.Night is null
            ? throw new ConflictException("only a night's orders have a preview; replan a study at once")
            : await RecordOf(earlier);
        var (inputs, (day, draft, _)) = (new DocumentBatch(), await drafter.Draft(record, change));
        var (scenarioId, schemeId) = (inputs.Add(day), (await decisions.Of(earlier)).SchemeId);
        var amendment = new Amendment(AmendmentKind.Preview, earlier.Id, change.By) { DraftId = inputs.Add(draft) };
        return await amendments.StartAside(earlier, amendment, inputs, run => new ScenarioIngested(run, scenarioId, schemeId));
    }

    /// <summary>Makes a preview's orders the date's next revision, exactly as they were shown.</summary>
    public async Task<Step> Publish(Run preview, string? by)
    {
        var draft = await documents.Get<Draft>(
            preview.Command.Request.Amendment?.DraftId ?? throw new ConflictException($"the run {preview.Id} is no preview"));
        var (decisionId, record) = (await decisions.IdOf(preview), await records.Read(preview.Date!.Value));
        if (record.Now > record.ShiftStart && !record.IsShiftOver && draft.At < record.Now.AddMinutes(-record.Settings.IntervalMinutes))
        {
            throw new ConflictException("more legs have begun since this preview was made; make it again");
        }

        return await Commit(record.Date, draft with { By = by ?? draft.By }, new DocumentBatch(), run => new DecisionMade(run, decisionId));
    }

    /// <summary>Whether a setup that was stored after the orders forbids one of their legs that has not begun.</summary>
    public async Task<bool> BreaksSetup(DayRecord record)
    {
        if (record.IsShiftOver || record.InForce!.Run!.Command.Request.Night!.SetupId == record.SetupId)
        {
            return false;
        }

        var issued = await reader.OrdersOf(record.InForce.Run);
        var (day, takenOut) = LaterSetup.Apply(issued, await reader.Latest(record, issued, record.Feed), issued.Day.Replan?.Disruptions ?? []);
        var (at, before) = (RequestReader.NextChange(day, record.Now), issued.Day.Replan);
        var fromNow = new Replan(issued.Orders, at < before?.At ? before.At : at, before?.Disruptions ?? []) { Progress = before?.Progress ?? [] };
        var unchanged = day with { Demand = issued.Day.Demand, Replan = fromNow };
        var known = PlanChecker.Check(issued.Day with { Replan = fromNow }, issued.Roads, issued.Orders, issued.Scheme).Violations;
        return takenOut.Exists(truck => before?.Breakdowns().ContainsKey(truck.Plate) != true)
            || PlanChecker.Check(unchanged, day.Roads!, issued.Orders, issued.Scheme).Violations.Except(known).Any();
    }

    /// <param name="isUnattended">Whether no dispatcher has asked for it, and so none may know that drivers must be called.</param>
    private async Task<Step> Start(DayRecord record, DayChange change, bool isUnattended = false)
    {
        var (inputs, (day, draft, bans)) = (new DocumentBatch(), await drafter.Draft(record, change));
        var (scenarioId, schemeId) = (inputs.Add(day), (await decisions.Of(record.InForce!.Run!)).SchemeId);
        var first = await Commit(record.Date, draft, inputs, run => new ScenarioIngested(run, scenarioId, schemeId), isUnattended);
        await bans.AlertIfUnmatched(alerts, first.RunId);
        return first;
    }

    private Task<Step> Commit(DateOnly date, Draft draft, DocumentBatch inputs, Func<RunRequest, IStageMessage> first, bool isUnattended = false) =>
        database.Write(async sql =>
        {
            var record = await records.Read(sql, date);
            if (record.Stamp != draft.Stamp || record.Running is not null)
            {
                throw new ConflictException($"the log or the orders of {date:O} have changed meanwhile; look at them, and try again");
            }

            foreach (var fact in draft.Added.Where(fact => fact.ReportId is not null))
            {
                var truck = fact.Disruptions[0].Subject;
                if (new DriverLog(truck, [], await DriverReportRepository.Of(sql, new(date, truck))).Breakdown?.Id != fact.ReportId)
                {
                    throw new ConflictException($"the driver of {truck} has taken the breakdown back meanwhile; try again");
                }
            }

            await facts.Apply(sql, record, draft);
            var amendment = new Amendment(AmendmentKind.Replan, record.InForce!.Run!.Id, draft.By) { IsUnattended = isUnattended };
            return await amendments.StartRevision(sql, await records.Read(sql, date), amendment, inputs, first);
        });

    /// <exception cref="ConflictException">If the night's orders are no longer those of this run, or are being replaced.</exception>
    private async Task<DayRecord> RecordOf(Run earlier)
    {
        await decisions.IdOf(earlier);
        var record = await records.Read(earlier.Date!.Value);
        return (record.Running ?? record.InForce) is { } live && live.Run!.Id != earlier.Id
            ? throw new ConflictException($"revision {live.Number} of {record.Date:O} has replaced these orders; it is {live.Row.StateName}")
            : record;
    }

    /// <summary>A study orders no truck, so the record of its date is not about it.</summary>
    private async Task<Step> ReplanStudy(Run earlier, DayChange change)
    {
        var (issued, inputs) = (await reader.OrdersOf(earlier), new DocumentBatch());
        var scenarioId = earlier.Command.Request.Amendment?.DraftId is null
            ? inputs.Add(DisruptedDay.Of(issued, change.Request))
            : throw new ConflictException("a preview cannot be replanned; publish it, or replan the orders in force");
        var schemeId = (await decisions.Of(earlier)).SchemeId;
        return await amendments.StartAside(
            earlier, new Amendment(AmendmentKind.Replan, earlier.Id, change.By), inputs, run => new ScenarioIngested(run, scenarioId, schemeId));
    }
}
