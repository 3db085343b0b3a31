using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Tariffs;

/// <summary>Records the approval or rejection of a tariff in the audit trail. A tariff always needs a person's approval.</summary>
internal sealed class TariffApprovalService(
    Database database, DocumentStore documents, TariffRepository tariffs, SetupRepository setups, TariffProposalAlerts alerts)
{
    /// <param name="writeNotice">Writes the notice for the time of approval and the first day in force. It is stored with the approval.</param>
    public async Task<Ruling> Decide(Guid run, bool approves, string? by, string? reason, Func<DateTimeOffset, DateOnly, NamedFile> writeNotice)
    {
        var (name, why, settings) = (RulingText.Name(by), RulingText.Reason(reason), (await setups.GetRequired()).Setup.Settings);
        return await database.Write(async sql =>
        {
            var (all, today) = (await tariffs.All(sql), settings.DateAt(Sql.Time(sql.Now)));
            var tariff = TariffRepository.Find(all, run);
            var record = await AuditLog.Of(sql, run)
                ?? throw new ConflictException($"the run {run} has no tariff, since it is {tariff.Run.StateName}");
            if (tariff.Ruling is { } existing)
            {
                throw new ConflictException($"{existing.By} has {(existing.IsApproval() ? "approved" : "rejected")} this tariff already");
            }

            if (tariff.LapseReason(all, settings, today) is { } lapse)
            {
                throw new ConflictException($"this proposal has lapsed, since {lapse}");
            }

            // A date whose orders have been begun, or that has tickets, keeps its fees.
            var first = (await NightRepository.All(sql)).Where(night => night.RunId is not null).Select(night => night.Date.AddDays(1))
                .Append(tariff.From).Append(today.AddDays(settings.TariffNoticeDays))
                .Append(await LedgerRepository.FirstUnsettledDate(sql, settings)).Max();
            var batch = new DocumentBatch();
            var ruling = new Ruling(tariff.From, run, record.RecordId, name, why, approves ? first : null)
            {
                NoticeId = approves ? batch.AddFiles([writeNotice(Sql.Time(sql.Now), first)]) : null,
            };
            await AuditLog.Append(sql, Ruling.KeyFor(run), batch.Add(ruling));
            await documents.Insert(sql, batch);
            await alerts.Update(sql);
            return ruling;
        });
    }
}
