using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core;

/// <summary>One scheme for many days, and what it does on each.</summary>
public sealed class TariffResult
{
    internal TariffResult(CheckedTariff tariff)
    {
        (Scheme, GainBound, LeastSubsidy) = (tariff.Scheme, tariff.Mean.GainBound, tariff.Mean.LeastSubsidy);
        Days = [.. tariff.Days.Select(day => new TariffDayResult(
            day.Date, day.IsHeldOut, day.Effect.Baseline, day.Effect.Response, day.Shortfalls.Sum(row => row.Tonnes)))];
    }

    /// <summary>The fees, bonuses and charges. They are the market's if no scheme was shown to be worth its cost.</summary>
    public Scheme Scheme { get; }

    /// <summary>In the order in which they were given.</summary>
    public IReadOnlyList<TariffDayResult> Days { get; }

    /// <summary>Proven: no scheme adds more to the mean day's profit before subsidy less <c>pollutionValue</c> × pollution, if set.</summary>
    public double? GainBound { get; }

    /// <summary>Proven: no scheme within <c>maxCarrierLoss</c> buys the mean day's cut for less. Null if nothing pollutes.</summary>
    public double? LeastSubsidy { get; }
}

/// <summary>The figures of one day's most profitable plans found.</summary>
/// <param name="IsHeldOut">Whether the day was kept out of the search.</param>
/// <param name="Baseline">At the market fee.</param>
/// <param name="Response">Under the tariff.</param>
public sealed record TariffDayResult(DateOnly Date, bool IsHeldOut, PlanFigures Baseline, PlanFigures Response, double UnservedTonnes);
