using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Trades a little of the best scheme's effect for one that people can read. It prefers the scheme in force, then few distinct figures, and
/// then round ones. Every candidate is evaluated.
/// </summary>
internal sealed class SchemeSimplifier(DesignProblem problem, SchemeEvaluator evaluator, Trial best)
{
    /// <summary>The share of the best scheme's gain that may go for fewer and rounder figures, and for leaving a tariff alone.</summary>
    private const double ToSimplify = 0.005, ToKeep = 0.03;

    /// <summary>The best trial is the luckiest of many noisy forecasts, so even the finest rounding seems to cost about this much.</summary>
    private const double ToRoundFinely = 0.015;

    private static readonly RateDimension[][] Shapes =
    [
        [RateDimension.Facility], [RateDimension.Facility, RateDimension.Power], [RateDimension.Facility, RateDimension.Carrier],
        [RateDimension.Facility, RateDimension.Material, RateDimension.Power],
    ];

    private readonly LeverSet levers = problem.Levers;

    public Trial Chosen { get => field ?? best; private set; }

    public IEnumerable<QueryBatch> Run()
    {
        if (problem.InForce is { } inForce)
        {
            yield return Try([inForce], out var choose);
            if (choose(ToKeep))
            {
                yield break;
            }
        }

        var shapes = Shapes.Select(shape => levers.Groups(shape).ToList())
            .Where(groups => groups.Count < levers.Count).OrderBy(groups => groups.Count);
        yield return Try([.. shapes.Select(Averaged)], out var chooseShape) with { ProgressMessage = "Looking for a simpler scheme..." };
        chooseShape(ToSimplify);
        foreach (var (steps, tolerance) in levers.RoundSteps.SkipLast(1).Chunk(2).Zip([ToSimplify, ToRoundFinely]))
        {
            yield return Try([.. steps.Select(Rounded)], out var chooseRounding);
            if (chooseRounding(tolerance))
            {
                yield break;
            }
        }
    }

    /// <param name="choose">Once the batch is answered, takes the first candidate that costs at most this share of the gain.</param>
    private QueryBatch Try(List<double[]> candidates, out Func<double, bool> choose)
    {
        var schemes = candidates.ConvertAll(evaluator.Round);
        choose = tolerance =>
        {
            var found = schemes.Select(evaluator.TrialOf).FirstOrDefault(trial => trial is not null && CostsLittle(trial, tolerance));
            Chosen = found ?? Chosen;
            return found is not null;
        };
        return evaluator.EvaluateAsGiven(schemes);
    }

    private bool CostsLittle(Trial trial, double tolerance)
    {
        var market = evaluator.TrialOf(new double[levers.Count]) ?? best;
        return problem.IsFeasible(trial)
            && problem.Objective(trial) <= double.Lerp(problem.Objective(best), problem.Objective(market), tolerance)
            && (problem.Settings.PollutionValue is not null || trial.Subsidy <= best.Subsidy + 2 * tolerance * Math.Abs(best.Subsidy));
    }

    /// <summary>Each group gets its mean rate, weighted by usage so that the same money is paid.</summary>
    private double[] Averaged(List<int[]> groups)
    {
        var rates = new double[levers.Count];
        foreach (var group in groups)
        {
            var mean = group.Sum(at => Weight(at) * best.Rates[at]) / group.Sum(Weight);
            Array.ForEach(group, at => rates[at] = mean);
        }

        return rates;

        double Weight(int at) => best.Response.Usage[at] + 1e-3;
    }

    /// <summary>A figure within half a step of the one in force keeps that one.</summary>
    private double[] Rounded(double step) =>
    [
        .. Chosen.Rates.Select((rate, at) =>
            problem.InForce?[at] is { } kept && Math.Abs(kept - rate) <= step / 2 ? kept : levers.All[at].Round(rate, step)),
    ];
}
