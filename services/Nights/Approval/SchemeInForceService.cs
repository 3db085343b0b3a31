using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <summary>The scheme of fees and bonuses that applies on a date.</summary>
/// <param name="SetBy">The night that designed it.</param>
internal sealed record SchemeInForce(Scheme Scheme, NightRevision SetBy);

/// <summary>Finds the scheme in force on a date, from the audit trail. Only nights change it; studies such as <c>cw run</c> never do.</summary>
internal sealed class SchemeInForceService(NightRepository nights, AuditLog audit, ApprovalService approvals, DocumentStore store)
{
    /// <summary>
    /// Drops unknown sites and fleets from a scheme, and clamps it to the day's ranges. They may have changed since it was designed.
    /// </summary>
    public static Scheme AdaptToDay(Scheme scheme, Scenario day)
    {
        var facilities = day.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        return new Scheme(
            [
                .. scheme.Fees.Where(fee => facilities.Contains(fee.Facility) && day.Fleets.Any(fleet => fleet.Id == fee.Fleet))
                    .Select(fee => fee.PerTonne == day.Settings.MarketFeeOf(fee.Material)
                        ? fee
                        : fee with { PerTonne = Math.Clamp(fee.PerTonne, day.Settings.MinFee, day.Settings.MaxFee) }),
            ],
            [
                .. scheme.Bonuses.Where(bonus => day.Fleets.Any(fleet => fleet.Id == bonus.Fleet && fleet.Power == Power.Electric))
                    .Select(bonus => bonus with { PerLoadedKm = Math.Min(bonus.PerLoadedKm, day.Settings.MaxHaulBonus) }),
            ]);
    }

    public async Task<Scheme> For(Scenario day) => AdaptToDay((await InForce(day.Date))?.Scheme ?? Scheme.Market, day);

    /// <summary>The scheme of the latest night up to this date whose design was approved or needed no approval. Null means the market fee.</summary>
    public async Task<SchemeInForce?> InForce(DateOnly date)
    {
        foreach (var night in (await nights.All()).Where(night => night.Date <= date && night.State == RunState.Completed).Reverse())
        {
            if (await audit.Of(night.RunId!.Value) is not { } entry)
            {
                continue;
            }

            var record = await store.Get<AuditRecord>(entry.RecordId);
            var decision = await store.Get<Decision>(record.DecisionId);
            if (decision.ProposalId is { } proposal && (await approvals.Find(night.RunId.Value))?.InForceFrom <= date)
            {
                return new SchemeInForce(await store.Get<Scheme>((await store.Get<Decision>(proposal)).SchemeId), night);
            }

            // A night under manual approval that proposed nothing has changed nothing, even where its day clamped or left out a fee.
            if (decision.Design is not null && record.Command.Request.Night is not { NeedsApproval: true })
            {
                return new SchemeInForce(await store.Get<Scheme>(decision.SchemeId), night);
            }
        }

        return null;
    }
}
