using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Tariffs;

/// <summary>Compares the nights that were planned under a tariff with its forecast, from their audited figures.</summary>
internal sealed class TariffMonitor(
    NightRepository nights, TariffRepository tariffs, SchemeInForceService schemes, AuditLog audit, DocumentStore store)
{
    /// <summary>Single days scatter widely, so it takes this many to say anything.</summary>
    private const int MinNights = 3, RecentNights = 5;

    /// <summary>A tariff is balanced over its own days. On others, profit moves by about this much.</summary>
    private const double ProfitScatterPercent = 3;

    /// <summary>The outcome so far in the period of the tariff's latest night. Null if no night has followed it.</summary>
    public async Task<TariffOutcome?> OutcomeOf(ProposedTariff tariff, Settings settings)
    {
        var replacedOn = (await schemes.ReplacementOf(tariff.Ruling))?.From ?? DateOnly.MaxValue;
        if (await NightsUnder(tariff, replacedOn) is not [.., var last] under)
        {
            return null;
        }

        // Once fees are nightly there is no period, so all of its nights count.
        var start = settings.TariffPeriod == TariffPeriod.Nightly ? DateOnly.MinValue : settings.TariffPeriod.StartOf(last.Date);
        var end = settings.TariffPeriod.NextStart(last.Date);
        start = tariff.InForceFrom > start ? tariff.InForceFrom.Value : start;
        end = replacedOn < end ? replacedOn : end;
        var (inPeriod, recent) = (under.FindAll(night => night.Date >= start), under.TakeLast(RecentNights).ToList());
        var (spent, forecast) = (inPeriod.Sum(night => night.Subsidy), (await tariffs.RecordOf(tariff)).Figures);

        // The rest of the period is taken to have the same share of working days.
        var workingDays = inPeriod.Count * (end.DayNumber - start.DayNumber) / (last.Date.DayNumber - start.DayNumber + 1.0);
        var forecastCut = Measures.ReductionPercent(forecast["mean.baseline.pollution"], forecast["mean.response.pollution"]) ?? 0;
        var cut = -Change("pollution");
        return new TariffOutcome(
            start, end.AddDays(-1), inPeriod.Count, spent, workingDays * spent / inPeriod.Count, workingDays * settings.MaxSubsidy, forecastCut, cut,
            Change("profit"))
        {
            IsOverBudget = inPeriod.Count >= MinNights && spent / inPeriod.Count > settings.MaxSubsidy,
            HasStoppedWorking = recent.Count >= MinNights
                && ((forecastCut > 1 && cut < forecastCut / 2) || Change("profit") < -100 * (settings.MaxCarrierLoss ?? 0) - ProfitScatterPercent),
        };

        double Change(string figure) => 100 * recent.Sum(night => night.Figures[$"response.{figure}"] - night.Figures[$"baseline.{figure}"])
            / Math.Max(1e-9, Math.Abs(recent.Sum(night => night.Figures[$"baseline.{figure}"])));
    }

    /// <summary>A replan changes the day's subsidy, but only the night itself was compared with the market fee.</summary>
    private async Task<List<NightFigures>> NightsUnder(ProposedTariff tariff, DateOnly replacedOn)
    {
        List<NightFigures> found = [];
        var completed = (await nights.All())
            .Where(night => night.State == RunState.Completed && night.Date >= tariff.InForceFrom && night.Date < replacedOn);
        foreach (var date in completed.GroupBy(night => night.Date))
        {
            var entries = await Task.WhenAll(date.Select(night => audit.Of(night.RunId!.Value)));
            var records = await Task.WhenAll(entries.OfType<AuditEntry>().Select(entry => store.Get<AuditRecord>(entry.RecordId)));
            if (records.LastOrDefault(record => record.Command.Request is { Night.FollowsTariff: true, Amendment: null }) is { } night
                && night.Figures.GetValueOrDefault("baseline.pollution") > 0)
            {
                found.Add(new NightFigures(date.Key, records[^1].Figures["dispatch.subsidy"], night.Figures));
            }
        }

        return found;
    }

    private sealed record NightFigures(DateOnly Date, double Subsidy, IReadOnlyDictionary<string, double> Figures);
}

/// <summary>How a tariff is doing in one period, by the orders that were planned under it.</summary>
/// <param name="Projected">The period's subsidy if its other days are like those so far.</param>
/// <param name="Budget"><c>maxSubsidy</c> for as many days. Null if there is none.</param>
/// <param name="CutPercent">Over the last five nights, like the change in profit.</param>
internal sealed record TariffOutcome(
    DateOnly From, DateOnly Until, int Nights, double Subsidy, double Projected, double? Budget, double ForecastCutPercent, double CutPercent,
    double ProfitChangePercent)
{
    public bool IsOverBudget { get; init; }

    /// <summary>The cut is under half its forecast, or carriers lose clearly more than they may.</summary>
    public bool HasStoppedWorking { get; init; }
}
