using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.SubsidyDesigner.Search;

namespace CwPipeline.SubsidyDesigner;

/// <summary>The government's problem: search on the relaxed carrier, then confirm with whole trucks.</summary>
internal sealed class FeeDesign(Levers levers, ICarrier carrier, Timetable timetable, Func<string, Task> tell)
{
    public async Task<(Scheme Scheme, BoundedPlan Dispatch, Design Design)> Run(SchemeAnswered baseline)
    {
        await tell($"Searching {levers.Count} fees and bonuses...");
        var money = Math.Abs(baseline.Footprint.ProfitAtMarket) / Math.Max(1e-9, baseline.Footprint.Pollution);
        var search = new GradientSearch(levers, carrier, timetable.After(0.5));
        var best = await search.Run(money);
        var scheme = levers.SchemeOf(best.Rates);
        var response = await carrier.Ask(new Question(scheme, Goal.MostProfit, Precision.WholeTrucks, timetable.After(0.7)));
        if (response.Footprint.Pollution >= baseline.Footprint.Pollution || response.Footprint.UnservedTonnes > 0
            || new Reaction(response, levers).Subsidy(best.Rates) > levers.Settings.MaxSubsidy)
        {
            (scheme, response) = (levers.Market, baseline);
        }

        var highPoint = await carrier.Ask(new Question(scheme, Goal.LeastPollution, Precision.Relaxed, timetable.After(1)));
        var plan = new BoundedPlan(response.PlanId!, response.Bound);
        var range = new PollutionRange(response.Footprint.Pollution, response.Footprint.Pollution);
        return (scheme, plan, new Design("gradient", search.Evaluations, new BoundedPlan(baseline.PlanId!, baseline.Bound), plan, Math.Max(0, -highPoint.Bound), range));
    }
}
