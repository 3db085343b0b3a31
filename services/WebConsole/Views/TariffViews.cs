using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Tariffs;

namespace CwPipeline.WebConsole.Views;

/// <summary>Tariffs as the API shows them.</summary>
internal sealed class TariffViews(
    TariffRepository tariffs, TariffMonitor monitor, SchemeInForceService schemes, SetupRepository setups, DocumentStore store, TimeProvider clock)
{
    /// <summary>Newest first.</summary>
    public async Task<IEnumerable<TariffView>> All()
    {
        var (all, settings) = (await tariffs.All(), await setups.CurrentSettings());
        return await Task.WhenAll(all.Select(tariff => Of(tariff, all, settings)).Reverse());
    }

    /// <param name="run">A proposal, or a study by <c>cw design</c>.</param>
    public async Task<TariffDetail> Detail(Run run)
    {
        var (all, settings) = (await tariffs.All(), await setups.CurrentSettings());
        var proposal = run.Command.Request.Job == Job.Tariff
            ? all.Find(tariff => tariff.Run.Id == run.Id)
            : throw new NotFoundException($"the run {run.Id} is no tariff");
        var files = run.Outcome is RunCompleted completed ? await store.GetFiles(completed.OutputFilesId) : null;
        return new TariffDetail(
            proposal is null ? null : await Of(proposal, all, settings),
            files is null ? null : TariffFiles.ReadSummary(files.Single(file => file.Name == "summary.json").Content),
            files is null || proposal is null ? null : await tariffs.SchemeOf(proposal),
            proposal?.InForceFrom is null ? null : await monitor.OutcomeOf(proposal, settings),
            await Task.WhenAll(all.Where(other => other.From == proposal?.From && other != proposal).Select(other => Of(other, all, settings))));
    }

    /// <summary>A completed proposal's scheme, and the sites, fleets and settings that it was made for.</summary>
    public async Task<(ProposedTariff Tariff, Scheme Scheme, Scenario City)> Load(Guid run)
    {
        var proposal = TariffRepository.Find(await tariffs.All(), run);
        var tariff = await store.Get<Tariff>((await tariffs.RecordOf(proposal)).DecisionId);
        var days = await Task.WhenAll(tariff.Days.Select(day => store.Get<Scenario>(day.ScenarioId)));
        return (proposal, await tariffs.SchemeOf(proposal), Period.Merge(days).InWholeCents());
    }

    /// <summary>An approved tariff's notice as it stands today. The audit trail keeps it as it was issued.</summary>
    public async Task<NoticeDates> NoticeDatesOf(ProposedTariff tariff, Scenario city)
    {
        var (first, replacement) = (tariff.InForceFrom!.Value, await schemes.ReplacementOf(tariff.Ruling));
        return new NoticeDates(city.Settings.DateAt(tariff.RuledAt!.Value), first)
        {
            ReplacedBy = replacement,
            IsSuperseded = replacement?.HasSuperseded(first, (await setups.CurrentSettings()).DateAt(clock.GetUtcNow())) == true,
        };
    }

    private async Task<TariffView> Of(ProposedTariff tariff, List<ProposedTariff> all, Settings settings)
    {
        var replacement = await schemes.ReplacementOf(tariff.Ruling);
        return new TariffView(
            tariff.Run.Id, tariff.From, tariff.Status(all, settings, settings.DateAt(clock.GetUtcNow()), replacement), tariff.InForceFrom,
            tariff.Run.Command.Request.Tariff!.JudgesScheme, tariff.Proposal.By, tariff.Ruling?.By, tariff.Ruling?.Reason, replacement);
    }
}

/// <param name="From">The first date of the period that it was proposed for.</param>
/// <param name="InForceFrom">Null unless it was approved.</param>
/// <param name="IsOwnScheme">Whether a person entered it.</param>
/// <param name="ReplacedBy">What has taken over from it, or is going to.</param>
internal sealed record TariffView(
    Guid RunId, DateOnly From, TariffStatus Status, DateOnly? InForceFrom, bool IsOwnScheme, string? ProposedBy, string? DecidedBy, string? Reason,
    Replacement? ReplacedBy)
{
    /// <summary>Its last date. Null if nothing replaces it, or if it was replaced before its first.</summary>
    public DateOnly? InForceUntil => ReplacedBy?.LastDateOf(InForceFrom);
}

/// <param name="Tariff">Null for a study.</param>
/// <param name="Sheet">Null unless its run has completed.</param>
/// <param name="Scheme">A completed proposal's every figure, in the form that an alternative is sent in.</param>
/// <param name="Outcome">Null until a night has followed it.</param>
/// <param name="Rivals">The other proposals for its period.</param>
internal sealed record TariffDetail(TariffView? Tariff, TariffSheet? Sheet, Scheme? Scheme, TariffOutcome? Outcome, IReadOnlyList<TariffView> Rivals);
