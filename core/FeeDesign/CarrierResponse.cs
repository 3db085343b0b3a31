using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The carrier's (follower's) plan in answer to one query. The plan stays feasible under every scheme and its profit is linear in the
/// rates, so it gives a cut: a lower bound on the carrier's best profit under any scheme.
/// </summary>
internal sealed class CarrierResponse(SchemeAnswered answer, LeverSet levers)
{
    public SchemeAnswered Answer => answer;

    /// <summary>For each lever, the tonnes or loaded kilometres on which its rate is paid.</summary>
    public double[] Usage { get; } = levers.UsageOf(answer.Footprint);

    public double Pollution => answer.Footprint.Pollution;

    public double UnservedTonnes => answer.Footprint.UnservedTonnes;

    public double ProfitAtMarket => answer.Footprint.ProfitAtMarket;

    public double Subsidy(double[] rates) => rates.Zip(Usage, (rate, amount) => rate * amount).Sum();

    public double Profit(double[] rates) => ProfitAtMarket + Subsidy(rates);
}

/// <summary>One evaluated scheme, as a rate for each lever, with the carrier's response to it.</summary>
internal sealed record Trial(double[] Rates, CarrierResponse Response)
{
    public double Pollution => Response.Pollution;

    public double Subsidy { get; } = Response.Subsidy(Rates);
}
