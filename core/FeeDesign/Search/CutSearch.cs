using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>The default method: descend on pollution, then take the subsidy down as far as that pollution allows.</summary>
internal sealed class CutSearch(DesignProblem problem) : IFeeSearch
{
    private const int MostPolled = 36;

    private readonly LeverSet levers = problem.Levers;

    public string Method => "cuts";

    public int Decimals => SchemeEvaluator.Decimals;

    public async Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> tell)
    {
        var probe = new SchemeEvaluator(problem, deadline, tell);
        var cuts = new CutProgram(levers, probe);
        var (descent, thrift) = (new GradientDescent(problem, probe, cuts), new SubsidyMinimizer(problem, probe, cuts));
        var lastAims = descent.Aim(reach: 1, turns: problem.SearchPrecision == Precision.Relaxed ? 2 : 7);
        await probe.RunInterleaved(thrift.Fit(problem.Budget).Prepend(probe.Evaluate(Openings())));

        // Every step of the descent takes two turns, so the strands come to its end together.
        await probe.RunInterleaved(
            descent.LongSteps().Concat(lastAims).Concat(thrift.Trim()),
            descent.ShortSteps().Concat(lastAims).Concat(thrift.FillCurve(0.75, 0.25)),
            descent.AimedSteps().Concat(thrift.Fit(problem.Budget)).Concat(Poll(probe)).Concat(lastAims).Concat(thrift.FillCurve(0.5)));
        return new SearchResult(probe.Best(), probe.Trials, probe.Reactions.Count);
    }

    /// <summary>The market fee; discounts for electric fleets, with and without bonuses; and discounts at the cleaner facilities.</summary>
    private IEnumerable<IEnumerable<double>> Openings()
    {
        (double Discount, double Bonus)[] forElectric = [(0, 0), (0.6, 0), (0.8, 0), (1, 0), (0, 0.4), (0, 0.8), (0.6, 0.1), (0.6, 0.25), (0.6, 0.5)];
        (double Diesel, double Bonus)[] byFacility = [(1, 0), (0.5, 0), (0.5, 0.25)];
        return
        [
            .. forElectric.Select(opening => Shares(lever => !lever.IsElectric ? 0 : lever.IsBonus ? opening.Bonus : opening.Discount)),
            .. byFacility.Select(opening =>
                Shares(lever => lever.IsBonus ? opening.Bonus : lever.Cleanness * (lever.IsElectric ? 1 : opening.Diesel))),
        ];

        IEnumerable<double> Shares(Func<Lever, double> share) => levers.All.Select(lever => lever.Most * share(lever));
    }

    /// <summary>With few whole trucks, pollution moves in steps and has no slope, so each lever tries its ends and its middle.</summary>
    private IEnumerable<QueryBatch> Poll(SchemeEvaluator probe)
    {
        if (problem.SearchPrecision != Precision.Relaxed && probe.Cleanest() is { } best)
        {
            var moves = from share in (double[])[1, 0, 0.5]
                        from lever in levers.All.Index()
                        select best.Rates.Select((rate, at) => at == lever.Index ? lever.Item.Least + share * lever.Item.Span : rate);
            yield return probe.Evaluate(moves.Take(MostPolled));
        }
    }
}
