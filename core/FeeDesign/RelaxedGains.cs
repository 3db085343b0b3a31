using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

internal static class RelaxedGains
{
    /// <returns>One for each day.</returns>
    public static async Task<RelaxedGain?[]> Of(Scheme scheme, DesignProblem problem, DateTimeOffset? deadline)
    {
        if (problem.Settings.PollutionValue is not { } value || problem.SearchPrecision != Precision.Relaxed || TimeBudget.HasPassed(deadline))
        {
            return new RelaxedGain?[problem.Days.Count];
        }

        var market = new double[problem.Levers.Count];
        var responses = await Task.WhenAll(
            problem.AskCarrier(market, Goal.MostProfit, Precision.Relaxed, deadline),
            problem.AskCarrier(new CarrierQuery(scheme, Goal.MostProfit, Precision.Relaxed, deadline)),
            problem.AskCertified(market, new Goal(1, value), deadline));
        return [.. problem.Days.Select((_, day) => new RelaxedGain(Welfare(1, day) - Welfare(0, day), Welfare(2, day) - Welfare(0, day)))];

        double Welfare(int response, int day) =>
            responses[response].Answers[day].Footprint.ProfitAtMarket - value * responses[response].Answers[day].Footprint.Pollution;
    }
}
