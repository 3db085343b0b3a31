using CwPipeline.Messages;

namespace CwPipeline.SubsidyDesigner.Search;

/// <summary>The default method: descend on pollution, then take the subsidy down as far as that pollution allows.</summary>
internal sealed class CutSearch(DesignProblem problem) : IFeeSearch
{
    private const int MostPolled = 36;
    private const int ThriftSteps = 8;

    private readonly Levers levers = problem.Levers;
    private Probe probe = null!;
    private CutProgram cuts = null!;

    public string Method => "cuts";

    public int Decimals => Probe.Decimals;

    public async Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> tell)
    {
        probe = new Probe(problem, deadline);
        cuts = new CutProgram(levers, probe);
        await probe.Try(Openings());
        await FitBudget(problem.Budget);
        await Leap();
        await Descend(tell);
        await FitBudget(problem.Budget);
        await Poll();
        await Exhaust();
        await Economise(tell);

        // Cheaper schemes for the trade-off curve.
        foreach (var share in (double[])[0.75, 0.5, 0.25])
        {
            if (probe.BestWithin(problem.Budget) is { Subsidy: > 0 } best)
            {
                await FitBudget(share * best.Subsidy);
            }
        }

        return new SearchResult(probe.BestWithin(problem.Budget), probe.Trials, probe.Reactions.Count);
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

    /// <summary>Long steps towards plans that are clean at almost any cost, which a descent would not reach across a plateau.</summary>
    private async Task Leap()
    {
        if (probe.BestWithin(problem.Budget, 0) is { } best)
        {
            var wishes = await probe.Wish(best.Rates, 2 * problem.MoneyPerPollution, 0.4 * problem.MoneyPerPollution);
            await probe.Try([.. wishes.Select(wish => Towards(best, wish, 1)), .. Promising(best.Rates, 1, problem.Budget, best.Pollution).Take(2)]);
        }
    }

    /// <summary>With few whole trucks, pollution moves in steps and has no slope, so each lever tries its ends and its middle.</summary>
    private async Task Poll()
    {
        if (problem.SearchPrecision != Precision.Relaxed && probe.BestWithin(problem.Budget, 0) is { } best)
        {
            var moves = from share in (double[])[1, 0, 0.5]
                        from lever in levers.All.Index()
                        select best.Rates.Select((rate, at) => at == lever.Index ? lever.Item.Least + share * lever.Item.Span : rate);
            await probe.Try(moves.Take(MostPolled));
        }
    }

    /// <summary>Tries the cleaner plans that the cuts have not ruled out. Each answer confirms one or adds a cut.</summary>
    private async Task Exhaust()
    {
        var steps = problem.SearchPrecision == Precision.Relaxed ? 3 : 10;
        for (var step = 0; step < steps && !probe.IsOutOfTime && probe.BestWithin(problem.Budget, 0) is { } best; step++)
        {
            await probe.Try(Promising(best.Rates, 1, problem.Budget, best.Pollution).Take(2));
        }
    }

    /// <summary>
    /// Profit is a convex function V of the rates r and a price λ on pollution, with ∂V/∂r = usage and ∂V/∂λ = −pollution.
    /// So ∂pollution/∂r = −∂usage/∂λ: one answer at a price on pollution gives the slope in every rate at once.
    /// </summary>
    private async Task Descend(Func<string, Task> tell)
    {
        // More levers take more steps, over which the reach shrinks as far.
        var (steps, reach) = (Math.Clamp(5 + levers.Count / 3, 7, 16), 0.3);
        for (var step = 0; step < steps && !probe.IsOutOfTime && probe.BestWithin(problem.Budget, 0) is { } best; step++)
        {
            await tell($"Fee search: pollution {best.Pollution:N0} for a subsidy of {best.Subsidy:N0}, after {probe.Reactions.Count} answers.");
            var price = 0.3 * reach * problem.MoneyPerPollution;
            var wishes = await probe.Wish(best.Rates, price, price / 6);
            await probe.Try(
            [
                .. wishes.Select((wish, order) => Towards(best, wish, order == 0 ? reach : reach / 3)),
                .. Promising(best.Rates, reach, problem.Budget, best.Pollution).Take(2),
            ]);
            reach *= probe.BestWithin(problem.Budget, 0)!.Pollution < best.Pollution * (1 - Probe.Indifference) ? 1 : Math.Pow(0.6, 7.0 / steps);
        }
    }

    private async Task Economise(Func<string, Task> tell)
    {
        var reach = 0.5;
        for (var step = 0; step < ThriftSteps && !probe.IsOutOfTime && probe.BestWithin(problem.Budget) is { } best; step++)
        {
            if (cuts.Solve(best.Reaction, best.Rates, reach, problem.Budget) is not var (rates, _)
                || Math.Abs(best.Reaction.Subsidy(rates) - best.Subsidy) <= 0.005 * Math.Abs(best.Subsidy))
            {
                return;
            }

            await tell($"Trimming the subsidy of {best.Subsidy:N0}, after {probe.Reactions.Count} answers.");
            await probe.Try([rates, rates.Zip(best.Rates, (cheap, safe) => double.Lerp(safe, cheap, 0.4))]);
            reach *= probe.BestWithin(problem.Budget) == best ? 0.4 : 1;
        }
    }

    /// <summary>Tries for the cleanest scheme within a budget, from cleaner ones that are over it.</summary>
    private async Task FitBudget(double budget)
    {
        for (var step = 0; step < 2; step++)
        {
            var within = probe.BestWithin(budget, 0);
            var toBeat = within?.Pollution ?? double.PositiveInfinity;
            var dear = probe.Trials
                .Where(trial => DesignProblem.Serves(trial.Reaction) && trial.Subsidy > budget && trial.Pollution < toBeat)
                .MinBy(trial => trial.Pollution + (trial.Subsidy - budget) * (toBeat - trial.Pollution) / trial.Subsidy);
            if (within is null || dear is null)
            {
                return;
            }

            // Usage rises with the rates, so the subsidy rises about with their square.
            var share = Math.Sqrt((budget - within.Subsidy) / (dear.Subsidy - within.Subsidy));
            await probe.Try(
            [
                within.Rates.Zip(dear.Rates, (low, high) => double.Lerp(low, high, share)),
                .. Promising(dear.Rates, 1, budget, toBeat).Take(1),
            ]);
        }
    }

    /// <summary>Raises the rates that the cleaner plan uses more and lowers the others, then scales back to the budget.</summary>
    private IEnumerable<double> Towards(Trial from, Reaction wish, double reach)
    {
        var slope = levers.All.Select((lever, at) => (wish.Usage[at] - from.Reaction.Usage[at]) * lever.Span)
            .Select((gain, at) => (gain > 0 ? from.Rates[at] < levers.All[at].Most : from.Rates[at] > levers.All[at].Least) ? gain : 0)
            .ToArray();
        var steepest = Math.Max(1e-9, slope.Max(Math.Abs));
        var rates = probe.Round(levers.All.Select((lever, at) => from.Rates[at] + reach * lever.Span * slope[at] / steepest));
        var subsidy = from.Reaction.Subsidy(rates);
        return subsidy > problem.Budget ? rates.Select(rate => rate * problem.Budget / subsidy) : rates;
    }

    /// <summary>Untried schemes that come nearest to making a cleaner plan the carrier's best. The cuts rule out the rest unasked.</summary>
    private IEnumerable<double[]> Promising(double[] centre, double reach, double budget, double toBeat) =>
        from target in probe.Reactions.Where(target => DesignProblem.Serves(target) && target.Pollution < toBeat * (1 - Probe.Indifference))
        let found = cuts.Solve(target, centre, reach, budget)
        where found is not null
        let rates = probe.Round(found.Value.Rates)
        where !probe.HasTried(rates)
        orderby target.Pollution + found.Value.Regret / probe.Margin
        select rates;
}
