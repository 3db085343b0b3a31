using CwPipeline.Messages;

namespace CwPipeline.SubsidyDesigner.Search;

/// <summary>Puts schemes to the carrier in batches, never the same one twice, and keeps every answer as a cut.</summary>
internal sealed class Probe(DesignProblem problem, DateTimeOffset? deadline)
{
    public const int Decimals = 2;

    /// <summary>Forecasts closer than this share count as equal, and the subsidy decides.</summary>
    public const double Indifference = 0.002;

    public List<Trial> Trials { get; } = [];

    public List<Reaction> Reactions { get; } = [];

    public bool IsOutOfTime => Timetable.HasPassed(deadline);

    /// <summary>The profit by which a plan should lead a rival, for each unit of pollution that it saves. It keeps schemes off ties.</summary>
    public double Margin { get; } = 0.008 * problem.MoneyPerPollution;

    /// <summary>
    /// Among tied plans the relaxation gives a blend, but whole trucks give any one. Paid this little to pollute,
    /// they give the dirtiest, so that no scheme wins by luck.
    /// </summary>
    private double Pessimism => problem.SearchPrecision == Precision.Relaxed ? 0 : Margin / 8;

    /// <summary>Least pollution first; among equals, one that is not on a tie; then least subsidy.</summary>
    public Trial? BestWithin(double budget, double indifference = Indifference)
    {
        var allowed = Trials.Where(trial => DesignProblem.Serves(trial.Reaction) && trial.Subsidy <= budget + 1e-6).ToList();
        var least = allowed.Select(trial => trial.Pollution).DefaultIfEmpty().Min();
        return allowed.Where(trial => trial.Pollution <= least * (1 + indifference)).MinBy(trial => (IsOnATie(trial), trial.Subsidy));
    }

    public bool HasTried(double[] rates) => Trials.Any(trial => trial.Rates.SequenceEqual(rates));

    public double[] Round(IEnumerable<double> rates) => problem.Levers.Round(rates, Decimals);

    /// <summary>Evaluates the schemes as they would be published, which is rounded.</summary>
    public async Task Try(IEnumerable<IEnumerable<double>> schemes)
    {
        var fresh = schemes.Select(Round).DistinctBy(rates => string.Join(' ', rates)).Where(rates => !HasTried(rates)).ToList();
        var reactions = await Ask(fresh.Select(rates => (rates, -Pessimism)));
        Trials.AddRange(fresh.Zip(reactions, (rates, reaction) => new Trial(rates, reaction)));
    }

    /// <summary>What the carrier would do under these rates if it paid each of these prices for its pollution.</summary>
    public Task<Reaction[]> Wish(double[] rates, params double[] prices) => Ask(prices.Select(price => (rates, price)));

    /// <summary>Whether a much dirtier plan that has been seen earns nearly as much. A pessimistic answer has settled that already.</summary>
    private bool IsOnATie(Trial trial) => Pessimism == 0 && Reactions.Any(rival =>
        DesignProblem.Serves(rival) && rival.Pollution > 1.03 * trial.Pollution
        && trial.Reaction.Profit(trial.Rates) - rival.Profit(trial.Rates) < 0.7 * Margin * (rival.Pollution - trial.Pollution));

    private async Task<Reaction[]> Ask(IEnumerable<(double[] Rates, double Price)> questions)
    {
        var reactions = await Task.WhenAll(questions.Where(_ => !IsOutOfTime)
            .Select(question => problem.Ask(question.Rates, new Goal(1, question.Price), problem.SearchPrecision, deadline)));
        Reactions.AddRange(reactions);
        return reactions;
    }
}
