using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>
/// What a scheme achieves, beside proven limits on what any scheme could. For a price p, a certificate proves that no plan has more than B of
/// profit before subsidy less p × pollution. A carrier that must earn F therefore needs a subsidy of at least F − B − p × pollution.
/// </summary>
/// <param name="Baseline">The plan at the market fee, like <paramref name="Response"/> for one day or the mean of many.</param>
/// <param name="Bounds">B at each price. Empty if nothing was proven.</param>
internal sealed record SchemeProof(Settings Settings, PlanFigures Baseline, PlanFigures Response, IReadOnlyList<PricedBound> Bounds)
{
    private const double Epsilon = 1e-6;

    /// <summary>The solver's estimate, which is not checked.</summary>
    public RelaxedGain? RelaxedGain { get; init; }

    public double Cut => Baseline.Pollution - Response.Pollution;

    /// <summary>The subsidy for each unit of the cut. Null if nothing is cut.</summary>
    public double? CostPerUnit => Cut > Epsilon ? Response.Subsidy / Cut : null;

    /// <summary>Value × cut − subsidy. Null without <c>pollutionValue</c>, like the gain and its bound.</summary>
    public double? NetValue => Settings.PollutionValue * Cut - Response.Subsidy;

    /// <summary>The net value, and the carriers' extra profit too.</summary>
    public double? Gain => NetValue + Response.Profit - Baseline.Profit;

    /// <summary>No scheme gains more. So none that leaves the carriers no worse off has a greater net value.</summary>
    public double? GainBound => Bounds.FirstOrDefault(bound => bound.Price == Settings.PollutionValue) is { } at
        ? at.Bound - (Baseline.Profit - at.Price * Baseline.Pollution)
        : null;

    public double? GainSharePercent => GainBound > Epsilon ? 100 * Gain / GainBound : null;

    /// <summary>No scheme within <c>maxCarrierLoss</c> buys this cut for less.</summary>
    public double? LeastSubsidy => LeastSubsidyFor(Response.Pollution);

    /// <summary>No such scheme cuts more with this subsidy.</summary>
    public double? MostCut => Baseline.Pollution - Bounds.Where(at => at.Price > 0)
        .Max(at => (double?)Math.Max(0, (LeastProfit - at.Bound - Response.Subsidy) / at.Price));

    public double? CutSharePercent => Cut > Epsilon && MostCut > Epsilon ? 100 * Cut / MostCut : null;

    /// <summary>What the carriers together must earn.</summary>
    private double LeastProfit => Baseline.Carriers.Values.DefaultIfEmpty(Baseline)
        .Sum(own => own.Profit - (Settings.MaxCarrierLoss ?? 0) * Math.Abs(own.Profit));

    /// <summary>Adds up one day's certificates.</summary>
    /// <param name="excused">What the baseline leaves unserved.</param>
    public static async Task<List<PricedBound>> BoundsOf(
        Scenario scenario, RoadTable roads, IReadOnlyList<PricedCertificate> certificates, IReadOnlyList<Shortfall> excused, IDocumentReader store)
    {
        List<PricedBound> bounds = [];
        foreach (var (price, id) in certificates)
        {
            var certificate = await store.Get<Certificate>(id);
            bounds.Add(new PricedBound(price, BoundChecker.MostProfitLessPollution(scenario, roads, price, certificate, excused)));
        }

        return bounds;
    }

    public double? LeastSubsidyFor(double pollution) => Bounds.Max(at => (double?)(LeastProfit - at.Bound - at.Price * pollution));

    /// <summary>The proven frontier, from the market fee's pollution down to this one, leaving out where it is below zero.</summary>
    public List<(double Subsidy, double Pollution)> Frontier(double downTo) =>
    [
        .. from step in Enumerable.Range(0, Bounds.Count == 0 ? 0 : 21)
           let pollution = double.Lerp(Baseline.Pollution, downTo, step / 20.0)
           let subsidy = LeastSubsidyFor(pollution)!.Value
           where subsidy >= Math.Min(0, Response.Subsidy)
           select (subsidy, pollution),
    ];
}

/// <summary>No plan's profit at the market fee, less <paramref name="Price"/> × its pollution, is over <paramref name="Bound"/>.</summary>
internal sealed record PricedBound(double Price, double Bound);
