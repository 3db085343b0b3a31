using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The carrier's (follower's) plans in answer to one query, one for each day, with the figures of the mean day. A plan stays feasible under
/// every scheme and its profit is linear in the rates, so it gives a cut: a lower bound on the carrier's best profit under any scheme.
/// </summary>
internal sealed class CarrierResponse(IReadOnlyList<SchemeAnswered> answers, LeverSet levers)
{
    public IReadOnlyList<SchemeAnswered> Answers => answers;

    /// <summary>The only answer of a design for one day.</summary>
    public SchemeAnswered Answer => answers.Single();

    public bool IsRelaxed => answers[0].PlanId is null;

    public IReadOnlyList<ProfitCut> Days { get; } =
        [.. answers.Select(answer => new ProfitCut(answer.Footprint.ProfitAtMarket, levers.UsageOf(answer.Footprint)))];

    /// <summary>Each carrier's part of the mean day, in the order of <see cref="LeverSet.Carriers"/>.</summary>
    public IReadOnlyList<ProfitCut> Carriers => field ??= [.. CarriersByDay.Select(ProfitCut.Mean)];

    /// <summary>By carrier, and then by day.</summary>
    public IReadOnlyList<IReadOnlyList<ProfitCut>> CarriersByDay => field ??=
    [
        .. levers.Carriers.Select(fleets => answers.Select(answer => new ProfitCut(
            answer.Footprint.Fleets.Where(fleet => fleets.Contains(fleet.Key)).Sum(fleet => fleet.Value.ProfitAtMarket),
            levers.UsageOf(answer.Footprint, fleets))).ToList()),
    ];

    public double[] Usage => MeanDay.Usage;

    public double ProfitAtMarket => MeanDay.ProfitAtMarket;

    public double Pollution { get; } = answers.Average(answer => answer.Footprint.Pollution);

    /// <summary>On the worst day.</summary>
    public double UnservedTonnes { get; } = answers.Max(answer => answer.Footprint.UnservedTonnes);

    private ProfitCut MeanDay => field ??= ProfitCut.Mean(Days);

    public double Subsidy(double[] rates) => MeanDay.Subsidy(rates);

    public double Profit(double[] rates) => MeanDay.Profit(rates);
}

/// <summary>A plan's profit as a linear function of the rates.</summary>
/// <param name="Usage">For each lever, the tonnes or kilometres on which its rate is paid.</param>
internal sealed record ProfitCut(double ProfitAtMarket, double[] Usage)
{
    public static ProfitCut Mean(IReadOnlyList<ProfitCut> cuts) =>
        new(cuts.Average(cut => cut.ProfitAtMarket), [.. cuts[0].Usage.Select((_, lever) => cuts.Average(cut => cut.Usage[lever]))]);

    public double Subsidy(double[] rates) => rates.Zip(Usage, (rate, amount) => rate * amount).Sum();

    public double Profit(double[] rates) => ProfitAtMarket + Subsidy(rates);
}

/// <summary>One evaluated scheme, as a rate for each lever, with the carrier's response to it.</summary>
internal sealed record Trial(double[] Rates, CarrierResponse Response)
{
    public bool IsMarket => Array.TrueForAll(Rates, rate => rate == 0);

    public double Pollution => Response.Pollution;

    public double Subsidy => Response.Subsidy(Rates);

    /// <summary>What the government bears if it puts this price on pollution.</summary>
    public double CostAt(double price) => Subsidy + price * Pollution;
}
