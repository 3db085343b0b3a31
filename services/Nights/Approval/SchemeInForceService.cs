using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <summary>The scheme that applies on a date.</summary>
/// <param name="DesignedFor">The date of the night that designed it, or the first of a tariff's period.</param>
/// <param name="TariffFrom">When it came into force, if it is a tariff.</param>
internal sealed record SchemeInForce(Scheme Scheme, DateOnly DesignedFor, Guid RunId, DateOnly? TariffFrom = null);

/// <summary>A scheme that takes over from another on a date.</summary>
internal sealed record SchemeChange(DateOnly From, SchemeInForce To);

/// <summary>
/// Finds the scheme in force on a date, from the audit trail. Only nights and approved tariffs change it; studies such as <c>cw run</c> never do.
/// </summary>
internal sealed class SchemeInForceService(
    NightRepository nights, AuditLog audit, ApprovalService approvals, TariffRepository tariffs, FixedTerms fixedTerms, DocumentStore store)
{
    /// <summary>
    /// Drops unknown sites and fleets from a scheme, and clamps it to the day's ranges. They may have changed since it was designed.
    /// A finer rate, which release 0.2.0 could store, becomes the figure that its notice published.
    /// </summary>
    public static Scheme AdaptToDay(Scheme scheme, Scenario day)
    {
        var facilities = day.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        return new Scheme(
            [
                .. scheme.Fees.Where(fee => facilities.Contains(fee.Facility) && day.Fleets.Any(fleet => fleet.Id == fee.Fleet))
                    .Select(fee => fee with { PerTonne = FeeOn(day, fee) }),
            ],
            [
                .. scheme.Bonuses.Where(bonus => day.Fleets.Any(fleet => fleet.Id == bonus.Fleet && fleet.Power == Power.Electric))
                    .Select(bonus => bonus with { PerLoadedKm = WholeCents.Round(Math.Min(bonus.PerLoadedKm, day.Settings.MaxHaulBonus)) }),
            ])
        {
            Charges =
            [
                .. scheme.Charges.Where(charge => day.Fleets.Any(fleet => fleet.Id == charge.Fleet && fleet.Power == Power.Diesel))
                    .Select(charge => charge with { PerKm = WholeCents.Round(Math.Min(charge.PerKm, day.Settings.MaxDieselCharge)) }),
            ],
        };
    }

    /// <summary>The scheme to plan a day under: the one that is fixed for its date, or else the one in force.</summary>
    public async Task<Scheme> For(Scenario day) => (await FixedOrInForce(day)).Scheme;

    public async Task<(Scheme Scheme, bool IsFixed)> FixedOrInForce(Scenario day) => await fixedTerms.SchemeOf(day.Date) is { } own
        ? (AdaptToDay(own, day), true)
        : (AdaptToDay((await InForce(day.Date))?.Scheme ?? Scheme.Market, day), false);

    /// <summary>The latest tariff or nightly scheme to have come into force by this date. Null means the market fee.</summary>
    /// <param name="tariffDate">The date for tariffs, if it is another.</param>
    public async Task<SchemeInForce?> InForce(DateOnly date, DateOnly? tariffDate = null)
    {
        var tariff = ProposedTariff.InForce(await tariffs.All(), tariffDate ?? date);
        return await SetByNight(tariff?.InForceFrom ?? DateOnly.MinValue, date)
            ?? (tariff is null ? null : new SchemeInForce(await tariffs.SchemeOf(tariff), tariff.From, tariff.Run.Id, tariff.InForceFrom));
    }

    /// <summary>The schemes that have been decided to come into force after this date, in order.</summary>
    public async Task<List<SchemeChange>> ChangesAfter(DateOnly date)
    {
        List<SchemeChange> changes = [];
        var change = await NextChange(date, (await InForce(date))?.RunId);
        while (change is not null)
        {
            changes.Add(change);
            change = await NextChange(change.From, change.To.RunId);
        }

        return changes;
    }

    /// <summary>What has replaced an approved scheme or tariff, or is going to. Null if nothing has been decided, or it was not approved.</summary>
    public async Task<Replacement?> ReplacementOf(Ruling? ruling)
    {
        if (ruling is not { InForceFrom: { } first, ProposalRun: var run })
        {
            return null;
        }

        var change = await InForce(first) is { } atStart && atStart.RunId != run ? new SchemeChange(first, atStart) : await NextChange(first, run);
        return change is null ? null : new Replacement(change.From, change.To.RunId, IsTariff: change.To.TariffFrom is not null);
    }

    /// <summary>The market fee is always allowed.</summary>
    private static double FeeOn(Scenario day, Fee fee)
    {
        var (market, (least, most)) = (day.MarketFeeAt(fee.Facility, fee.Material), day.FeeRangeAt(fee.Facility));
        return WholeCents.Round(fee.PerTonne) == WholeCents.Round(market) ? market : WholeCents.Round(Math.Clamp(fee.PerTonne, least, most));
    }

    /// <summary>The first change after this date, as far as it has been decided.</summary>
    private async Task<SchemeChange?> NextChange(DateOnly date, Guid? current)
    {
        var next = (await tariffs.All()).Where(tariff => tariff.InForceFrom > date).Min(tariff => tariff.InForceFrom);
        foreach (var night in (await nights.All()).Where(night => night.Date >= date).TakeWhile(night => next is null || night.Date < next))
        {
            if (await SchemeSetBy(night) is var (from, _) && from > date && (next is null || from < next))
            {
                next = from;
            }
        }

        // A late approval changes nothing if a later revision of its night has set a scheme too.
        return next is not { } first ? null
            : await InForce(first) is { } scheme && scheme.RunId != current ? new SchemeChange(first, scheme)
            : await NextChange(first, current);
    }

    /// <summary>The scheme of the latest night between these dates whose design was approved or needed no approval.</summary>
    private async Task<SchemeInForce?> SetByNight(DateOnly since, DateOnly date)
    {
        foreach (var night in (await nights.All()).Where(night => night.Date >= since && night.Date <= date).Reverse())
        {
            if (await SchemeSetBy(night) is var (from, schemeId) && from <= date)
            {
                return new SchemeInForce(await Published(schemeId), night.Date, night.RunId!.Value);
            }
        }

        return null;
    }

    /// <summary>The scheme that a night has put into force, with its first date. Null if it has changed nothing.</summary>
    private async Task<(DateOnly From, string SchemeId)?> SchemeSetBy(NightRevision night)
    {
        if (night is not { State: RunState.Completed, RunId: { } run } || await audit.Of(run) is not { } entry)
        {
            return null;
        }

        var record = await store.Get<AuditRecord>(entry.RecordId);
        var decision = await store.Get<Decision>(record.DecisionId);
        if (decision.ProposalId is { } proposal && (await approvals.Find(run))?.InForceFrom is { } from)
        {
            return (from, (await store.Get<Decision>(proposal)).SchemeId);
        }

        // A night under manual approval that proposed nothing has changed nothing, even where its day clamped or left out a fee.
        // Nor have the orders that follow an approval, which only repeat its design.
        return decision.Design is not null && record.Command.Request is { Night.NeedsApproval: false, Amendment: null }
            ? (night.Date, decision.SchemeId)
            : null;
    }

    private async Task<Scheme> Published(string schemeId) => (await store.Get<Scheme>(schemeId)).InWholeCents();
}
