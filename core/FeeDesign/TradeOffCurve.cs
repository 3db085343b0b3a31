using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign;

/// <summary>What a search's trials say about the cost of cutting pollution. All of it is forecast, and none proven.</summary>
internal sealed class TradeOffCurve(DesignProblem problem, IReadOnlyList<Trial> trials, Func<Scheme, string> storeScheme)
{
    private readonly Trial atMarket = trials.FirstOrDefault(trial => trial.IsMarket) ?? new Trial(new double[problem.Levers.Count], problem.Baseline);

    private IEnumerable<Trial> Allowed => trials.Where(trial => problem.IsFeasible(trial, double.PositiveInfinity)).Prepend(atMarket);

    /// <summary>The Pareto frontier of subsidy against pollution, without points that gain less than 0.1%.</summary>
    public List<Forecast> Points()
    {
        List<Forecast> curve = [];
        foreach (var trial in Allowed.OrderBy(trial => trial.Subsidy).ThenBy(trial => trial.Pollution))
        {
            if (curve.Count == 0 || trial.Pollution < curve[^1].Pollution * (1 - 1e-3))
            {
                curve.Add(ForecastOf(trial));
            }
        }

        return curve;
    }

    /// <summary>
    /// What the last unit of a scheme's cut costs: the steepest slope to it from a scheme that cuts less. That one must cut a tenth less,
    /// since the slope between near neighbours is noise. Few such schemes keep every carrier's floor, so one that does not is costed with
    /// what the carriers together would lack.
    /// </summary>
    public double? MarginalCost(Trial? chosen) => chosen is null || chosen.Pollution >= atMarket.Pollution ? null : trials.Prepend(atMarket)
        .Where(trial => DesignProblem.MeetsDemand(trial.Response) && trial.Pollution >= double.Lerp(chosen.Pollution, atMarket.Pollution, 0.1))
        .Max(trial => (chosen.Subsidy - trial.Subsidy - (problem.Floors?.JointShortfall(trial) ?? 0)) / (trial.Pollution - chosen.Pollution));

    public Forecast ForecastOf(Trial trial) => new(trial.Subsidy, trial.Pollution, storeScheme(problem.Levers.SchemeOf(trial.Rates)));
}
