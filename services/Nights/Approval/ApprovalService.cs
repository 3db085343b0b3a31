using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <summary>Records the approval or rejection of a proposed scheme in the audit trail.</summary>
internal sealed class ApprovalService(
    Database database, DocumentStore documents, DecisionRepository decisions, AmendmentService amendments, DayRecordReader records)
{
    public Task<Ruling?> Find(Guid run) => database.Read(sql => Find(sql, run));

    public Task<(Ruling Ruling, DateTimeOffset At)?> FindWithTime(Guid run) => database.Read(async sql =>
        await AuditLog.Of(sql, Ruling.KeyFor(run)) is { } entry
            ? (await documents.Get<Ruling>(sql, entry.RecordId), Sql.Time(entry.RecordedAt))
            : ((Ruling, DateTimeOffset)?)null);

    /// <summary>The later night whose fee design has superseded this run's proposal, if any.</summary>
    public Task<NightRevision?> SupersedingNight(Guid run) =>
        database.Read(async sql => await SupersedingNight(sql, await LaterRevisions(sql, run)));

    /// <summary>
    /// Approves or rejects a run's proposal. An approval before the shift also issues the orders that were planned
    /// under the proposal, as a new revision.
    /// </summary>
    /// <returns>The ruling, and the first step of that revision's run, for the caller to send.</returns>
    public async Task<(Ruling Ruling, Step? Reissue)> Decide(Run run, bool approves, string? by, string? reason)
    {
        (by, reason) = (RulingText.Name(by), RulingText.Reason(reason));
        var decision = await decisions.Of(run);
        var proposalId = decision.ProposalId ?? throw new ConflictException($"the run {run.Id} proposed no scheme");
        var day = await documents.Get<Scenario>(decision.ScenarioId);
        return await database.Write(async sql =>
        {
            var later = await LaterRevisions(sql, run.Id);
            if (await Find(sql, run.Id) is { } existing)
            {
                throw new ConflictException($"{existing.By} has {(existing.IsApproval() ? "approved" : "rejected")} this proposal already");
            }

            if (await SupersedingNight(sql, later) is { } night)
            {
                throw new ConflictException($"this proposal has lapsed, since revision {night.Revision} of {night.Date:O} has been planned after it");
            }

            var dayRecord = await records.Read(sql, day.Date);

            // The scheme starts a day later if trucks are already out, or if the day was replanned or has a new fact, since the
            // proposal's orders ignore those.
            var isTooLate = Sql.Time(sql.Now) >= day.ShiftStart() || later.Exists(row => row.Date == day.Date && row.RunId is not null)
                || (!later.Exists(row => row.Date == day.Date) && !dayRecord.IsObeyedBy(dayRecord.InForce!));
            var (record, batch) = ((await AuditLog.Of(sql, run.Id))!.RecordId, new DocumentBatch());
            var first = new[] { day.Date.AddDays(isTooLate ? 1 : 0), await LedgerRepository.FirstUnsettledDate(sql, day.Settings) }.Max();
            var ruling = new Ruling(day.Date, run.Id, record, by, reason, approves ? first : null);
            await AuditLog.Append(sql, Ruling.KeyFor(run.Id), batch.Add(ruling));
            await documents.Insert(sql, batch);
            await NightProposalAlerts.Update(sql);
            return (ruling, ruling.InForceFrom != day.Date || later.Exists(row => row.Date == day.Date) ? null : await amendments.StartRevision(
                sql, dayRecord, new Amendment(AmendmentKind.Approval, run.Id, by), new DocumentBatch(),
                request => new DecisionMade(request, proposalId)));
        });
    }

    private static async Task<List<NightRevision>> LaterRevisions(Sql sql, Guid run) =>
        [.. (await NightRepository.All(sql)).SkipWhile(row => row.RunId != run).Skip(1).Where(row => row.IsLive)];

    private async Task<Ruling?> Find(Sql sql, Guid run) =>
        await AuditLog.Of(sql, Ruling.KeyFor(run)) is { } entry ? await documents.Get<Ruling>(sql, entry.RecordId) : null;

    private static async Task<NightRevision?> SupersedingNight(Sql sql, List<NightRevision> later)
    {
        foreach (var row in later.Where(row => row.RunId is not null))
        {
            if ((await RunRepository.Find(sql, row.RunId!.Value))?.Command.Request is { Amendment: null })
            {
                return row;
            }
        }

        return null;
    }
}
