using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Amendments;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <summary>Approvals and rejections of proposed schemes.</summary>
internal sealed class ApprovalService(Database database, DocumentStore documents, DecisionRepository decisions, AmendmentService amendments)
{
    private const int LongestName = 100;
    private const int LongestReason = 2000;

    public Task<Ruling?> Find(Guid run) => database.Read(sql => Find(sql, run));

    /// <summary>The later night whose own design has made this one's proposal lapse, if any.</summary>
    public Task<NightRevision?> SupersedingNight(Guid run) => database.Read(async sql => await SupersedingNight(sql, await LaterThan(sql, run)));

    /// <summary>An approval before the shift also sends out the orders that were planned under the proposal, as a new revision.</summary>
    /// <returns>The ruling, and the first step of that revision's run, for the caller to send.</returns>
    public async Task<(Ruling Ruling, Step? Reissue)> Decide(Run run, bool approves, string? by, string? reason)
    {
        (by, reason) = (Required(by, "the name of who decides", LongestName), Required(reason, "the reason", LongestReason));
        var decision = await decisions.Of(run);
        var proposalId = decision.ProposalId ?? throw new ConflictException($"the run {run.Id} proposed no scheme");
        var day = await documents.Get<Scenario>(decision.ScenarioId);
        return await database.Write(async sql =>
        {
            var later = await LaterThan(sql, run.Id);
            if (await Find(sql, run.Id) is { } given)
            {
                throw new ConflictException($"{given.By} has {(given.IsApproval() ? "approved" : "rejected")} this proposal already");
            }

            if (await SupersedingNight(sql, later) is { } night)
            {
                throw new ConflictException($"this proposal has lapsed, since revision {night.Revision} of {night.Date:O} has been planned after it");
            }

            // Fees do not change under trucks that are out, and a replan's disruptions are not in the proposal's orders.
            var isTooLate = Sql.Time(sql.Now) >= day.ShiftStart() || later.Exists(row => row.Date == day.Date && row.RunId is not null);
            var (record, batch) = ((await AuditLog.Of(sql, run.Id))!.RecordId, new DocumentBatch());
            var ruling = new Ruling(day.Date, run.Id, record, by, reason, approves ? day.Date.AddDays(isTooLate ? 1 : 0) : null);
            await AuditLog.Append(sql, Ruling.KeyFor(run.Id), batch.Add(ruling));
            await documents.Insert(sql, batch);
            await AlertRepository.Clear(sql, $"{AlertKinds.ApprovalWanted}/{run.Id}");
            return (ruling, ruling.InForceFrom != day.Date || later.Exists(row => row.Date == day.Date) ? null : await amendments.Start(
                sql, run, new Amendment(AmendmentKind.Approval, run.Id, by), new DocumentBatch(), request => new DecisionMade(request, proposalId)));
        });
    }

    private static string Required(string? text, string what, int longest) => text?.Trim() switch
    {
        null or "" => throw new BadInputException($"give {what}"),
        var given when given.Length > longest => throw new BadInputException($"{what} is over the limit of {longest:N0} characters"),
        var given when given.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t')) =>
            throw new BadInputException($"{what} holds a control character"),
        var given => given,
    };

    private static async Task<List<NightRevision>> LaterThan(Sql sql, Guid run) =>
        [.. (await NightRepository.All(sql)).SkipWhile(row => row.RunId != run).Skip(1).Where(row => row.IsLive)];

    private async Task<Ruling?> Find(Sql sql, Guid run) =>
        await AuditLog.Of(sql, Ruling.KeyFor(run)) is { } entry ? await documents.Get<Ruling>(sql, entry.RecordId) : null;

    private async Task<NightRevision?> SupersedingNight(Sql sql, List<NightRevision> later)
    {
        foreach (var row in later.Where(row => row.RunId is not null))
        {
            if ((await documents.Get<Feed>(sql, row.FeedId)).Amendment is null)
            {
                return row;
            }
        }

        return null;
    }
}
