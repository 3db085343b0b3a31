using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;
using static CwPipeline.Reporting.Views.Rounding;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>All that is reported about a tariff. It is <c>summary.json</c>, and the report and the console show the same figures.</summary>
/// <param name="Method">The search method, or <c>given</c> for a scheme that a person entered.</param>
/// <param name="Mean">The mean of all the days.</param>
/// <param name="Searched">The mean of the days that the search saw. Null if there are none, as for <paramref name="HeldOut"/>.</param>
/// <param name="TradeOff">The best schemes that the search tried, as forecast for the mean of its days.</param>
/// <param name="Breaches">The limits that a given scheme breaks. A designed one breaks none.</param>
internal sealed record TariffSheet(
    string Method, int Evaluations, MeanDay Mean, MeanDay? Searched, MeanDay? HeldOut, double? MaxSubsidy, SubsidySpread DailySubsidy,
    PeriodCost PeriodCost, IReadOnlyList<CarrierRow> Carriers, IReadOnlyList<RateRow> Rates, IReadOnlyList<DayRow> Days,
    IReadOnlyList<TradeOffPoint> TradeOff, IReadOnlyList<string> Breaches, IReadOnlyList<string> Notes)
{
    /// <param name="from">The first date of a proposal's period. Null for a study.</param>
    public static TariffSheet Of(CheckedTariff tariff, DateOnly? from)
    {
        var (chosen, settings) = (tariff.Chosen, tariff.City.Settings);
        var spread = SubsidySpread.Of([.. tariff.Days.Select(day => day.Effect.Response.Subsidy)]);
        return new TariffSheet(
            chosen.Method, chosen.Evaluations, MeanOf(tariff.Mean, tariff.Days.Count, chosen.MarginalCost),
            tariff.Searched is { } searched ? MeanOf(searched, tariff.Days.Count(day => !day.IsHeldOut), chosen.MarginalCost) : null,
            tariff.HeldOut is { } heldOut ? MeanOf(heldOut, tariff.Days.Count(day => day.IsHeldOut), null) : null,
            settings.MaxSubsidy, spread, PeriodCost.Of(spread, tariff.Days.Count, WorkingDays(tariff, from)),
            [.. tariff.Carriers.Select(own => new CarrierRow(own.Carrier, Cents(own.AtMarketFee), Cents(own.UnderScheme), Cents(own.ChangePercent)))],
            RateTable.Of(tariff.Scheme, tariff.InForce, tariff.City),
            [
                .. tariff.Days.Select(day => new DayRow(
                    day.Date, day.IsHeldOut, Cents(day.Effect.Response.TonnesHauled), Outcome(day.Effect.Baseline), Outcome(day.Effect.Response),
                    Up(day.ProfitBound)!.Value, Cents(day.Shortfalls.Sum(row => row.Tonnes)))),
            ],
            [.. chosen.TradeOff.Select(point => new TradeOffPoint(Cents(point.Subsidy), Cents(point.Pollution)))],
            [
                .. tariff.IsOverBudget ? [$"The mean day's subsidy is over maxSubsidy, {settings.MaxSubsidy:N0}."] : Array.Empty<string>(),
                .. tariff.Carriers.Where(own => own.LosesTooMuch).Select(own =>
                    $"{(own.Carrier is "" ? "The carrier" : own.Carrier)} loses {own.AtMarketFee - own.UnderScheme:N0} a day, " +
                    "which is more than maxCarrierLoss allows."),
            ],
            [.. tariff.Days.SelectMany(day => day.Notes).Distinct()]);

        MeanDay MeanOf(SchemeProof proof, int days, double? marginalCost) => new(
            days, Outcome(proof.Baseline), Outcome(proof.Response),
            Cents(Measures.ReductionPercent(proof.Baseline.Pollution, proof.Response.Pollution) ?? 0),
            SchemeValue.Of(proof, marginalCost, chosen.TradeOff.Select(point => point.Pollution).Append(proof.Response.Pollution).Min()));
    }

    private static PlanOutcome Outcome(PlanFigures figures) => new(Cents(figures.Pollution), Cents(figures.Subsidy), Cents(figures.Profit));

    /// <summary>The period's days, less the share that the given dates skip. With no period set, it is as long as those dates.</summary>
    private static int WorkingDays(CheckedTariff tariff, DateOnly? from)
    {
        var (period, first, last) = (tariff.City.Settings.TariffPeriod, tariff.Days[0].Date, tariff.Days[^1].Date);
        var start = from ?? period.NextStart(last);
        var share = tariff.Days.Count / (last.DayNumber - first.DayNumber + 1.0);
        return period == TariffPeriod.Nightly
            ? tariff.Days.Count
            : Math.Max(1, (int)Math.Round(share * (period.NextStart(start).DayNumber - start.DayNumber)));
    }
}

/// <param name="Baseline">The most profitable plans found at the market fee.</param>
/// <param name="Response">The most profitable plans found under the tariff.</param>
internal sealed record MeanDay(int Days, PlanOutcome Baseline, PlanOutcome Response, double ReductionPercent, SchemeValue Value);

/// <param name="ProfitBound">Proven: no plan earns more that day under the tariff.</param>
internal sealed record DayRow(
    DateOnly Date, bool IsHeldOut, double HauledTonnes, PlanOutcome Baseline, PlanOutcome Response, double ProfitBound, double UnservedTonnes);

/// <summary>A carrier's profit on the mean day.</summary>
internal sealed record CarrierRow(string Carrier, double AtMarketFee, double UnderScheme, double? ChangePercent);
