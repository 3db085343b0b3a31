using CwPipeline.Core.Verification;
using static CwPipeline.Reporting.Views.Rounding;

namespace CwPipeline.Reporting.Views;

/// <summary>What a scheme's cut costs and is worth, beside the proven limits of <see cref="SchemeProof"/>. Bounds are rounded outwards.</summary>
/// <param name="MarginalCost">What the last unit of the cut costs, as forecast.</param>
/// <param name="RelaxedGainSharePercent">The share of the best gain on the relaxation, which is an estimate.</param>
/// <param name="Frontier">Proven: no scheme reaches a point's pollution for less than its subsidy.</param>
internal sealed record SchemeValue(
    double Cut, double? CostPerUnit, double? MarginalCost, double? PollutionValue, double? NetValue, double? Gain, double? GainBound,
    double? GainSharePercent, double? RelaxedGainSharePercent, double? LeastSubsidy, double? MostCut, double? CutSharePercent,
    IReadOnlyList<TradeOffPoint> Frontier)
{
    public static SchemeValue Of(CheckedDesign design) => Of(
        design.Proof, design.Chosen.MarginalCost,
        design.Chosen.TradeOff.Select(point => point.Pollution).Append(design.Response.Figures.Pollution).Min());

    /// <param name="downTo">The least pollution that the frontier is drawn for.</param>
    public static SchemeValue Of(SchemeProof proof, double? marginalCost, double downTo) => new(
        Cents(proof.Cut), Cents(proof.CostPerUnit), Cents(marginalCost), proof.Settings.PollutionValue,
        Cents(proof.NetValue), Cents(proof.Gain), Up(proof.GainBound), Down(proof.GainSharePercent),
        proof.RelaxedGain is { Best: > 1e-6 } relaxed ? Cents(Math.Min(100, 100 * relaxed.Gain / relaxed.Best)) : null,
        Down(proof.LeastSubsidy), Up(proof.MostCut), Down(proof.CutSharePercent),
        proof.Frontier(downTo).ConvertAll(point => new TradeOffPoint(Down(point.Subsidy)!.Value, Down(point.Pollution)!.Value)));

    public IEnumerable<string> Sentences()
    {
        if (CostPerUnit is { } mean)
        {
            yield return (mean < 0 ? $"Each unit of the cut brings in {-mean:N2}" : $"Each unit of the cut costs {mean:N2}") +
                (MarginalCost is { } last ? $", and the last one costs about {last:N2}." : ".");
        }

        if (GainBound is { } most)
        {
            yield return $"At {PollutionValue:#,0.##} a unit, the cut less the subsidy is worth {NetValue:N0}, and with the change in profit the " +
                $"gain is {Gain:N0}. Proven: no scheme gains over {Math.Ceiling(most):N0}" +
                (GainSharePercent is { } share and >= 0 ? $", so this one gets at least {Math.Floor(share):0}% of the best." : ".");
        }

        if (RelaxedGainSharePercent is { } estimate and > 0)
        {
            yield return $"That proof allows for rounding to whole trucks. Without the rounding, its share is about {estimate:0}%.";
        }

        // A limit below zero says nothing about a scheme that costs money.
        if (CostPerUnit is not null && LeastSubsidy is { } least && (least >= 0 || CostPerUnit < 0))
        {
            yield return $"Proven: no scheme that keeps carriers' losses within their limit buys this cut for less than {Math.Floor(least):N0}" +
                (MostCut is { } cut ? $", or cuts more than {Math.Ceiling(cut):N0} with this subsidy." : ".");
        }
    }
}
