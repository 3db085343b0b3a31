using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>Something the carrier can do. It can do it under any scheme, so its profit is a cut below the best for all of them.</summary>
internal sealed class CarrierResponse(SchemeAnswered answer, LeverSet levers)
{
    public SchemeAnswered Answer => answer;

    public double[] Usage { get; } = levers.UsageOf(answer.Footprint);

    public double Pollution => answer.Footprint.Pollution;

    public double UnservedTonnes => answer.Footprint.UnservedTonnes;

    public double ProfitAtMarket => answer.Footprint.ProfitAtMarket;

    public double Subsidy(double[] rates) => rates.Zip(Usage, (rate, amount) => rate * amount).Sum();

    public double Profit(double[] rates) => ProfitAtMarket + Subsidy(rates);
}

/// <summary>A scheme that was tried, and what the carrier did.</summary>
internal sealed record Trial(double[] Rates, CarrierResponse Reaction)
{
    public double Pollution => Reaction.Pollution;

    public double Subsidy { get; } = Reaction.Subsidy(Rates);
}
