using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <param name="SetBy">The night whose fee design it is.</param>
internal sealed record SchemeInForce(Scheme Scheme, NightRevision SetBy);

/// <summary>The scheme in force on a date. It is read from the audit trail alone, and studies never change it.</summary>
internal sealed class SchemeInForceService(NightRepository nights, AuditLog audit, ApprovalService rulings, DocumentStore store)
{
    /// <summary>Sites, fleets and ranges may have changed since the scheme was set.</summary>
    public static Scheme Fit(Scheme scheme, Scenario day)
    {
        var facilities = day.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        return new Scheme(
            [
                .. scheme.Fees.Where(fee => facilities.Contains(fee.Facility) && day.Fleets.Any(fleet => fleet.Id == fee.Fleet))
                    .Select(fee => fee with { PerTonne = Math.Clamp(fee.PerTonne, day.Settings.MinFee, day.Settings.MaxFee) }),
            ],
            [
                .. scheme.Bonuses.Where(bonus => day.Fleets.Any(fleet => fleet.Id == bonus.Fleet && fleet.Power == Power.Electric))
                    .Select(bonus => bonus with { PerLoadedKm = Math.Min(bonus.PerLoadedKm, day.Settings.MaxHaulBonus) }),
            ]);
    }

    public async Task<Scheme> For(Scenario day) => Fit((await InForce(day.Date))?.Scheme ?? Scheme.Market, day);

    /// <summary>That of the latest night up to the date whose design needed no approval, or has it. Null is the market fee.</summary>
    public async Task<SchemeInForce?> InForce(DateOnly date)
    {
        foreach (var night in (await nights.All()).Where(night => night.Date <= date && night.State == RunState.Completed).Reverse())
        {
            var entry = await audit.Of(night.RunId!.Value);
            var decision = entry is null ? null : await store.Get<Decision>((await store.Get<AuditRecord>(entry.RecordId)).DecisionId);
            if (decision?.ProposalId is { } proposal && (await rulings.Find(night.RunId.Value))?.InForceFrom <= date)
            {
                decision = await store.Get<Decision>(proposal);
            }

            if (decision?.Design is not null)
            {
                return new SchemeInForce(await store.Get<Scheme>(decision.SchemeId), night);
            }
        }

        return null;
    }
}
