using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>Puts schemes to the carrier, never the same one twice, and keeps every answer as a cut.</summary>
internal sealed class SchemeEvaluator(DesignProblem problem, DateTimeOffset? deadline, Func<string, Task> tell)
{
    public const int Decimals = 2;

    /// <summary>The share by which forecasts scatter where the true pollution is level. Closer ones count as equal.</summary>
    public const double Noise = 0.002;

    private readonly List<double[]> tried = [];

    public List<Trial> Trials { get; } = [];

    public List<CarrierResponse> Reactions { get; } = [];

    public bool IsOutOfTime => TimeBudget.HasPassed(deadline);

    /// <summary>The profit by which a plan should lead a rival, for each unit of pollution that it saves. It keeps schemes off ties.</summary>
    public double Margin { get; } = 0.008 * problem.MoneyPerPollution;

    /// <summary>
    /// Among tied plans the relaxation gives a blend, but whole trucks give any one. Paid this little to pollute,
    /// they give the dirtiest, so that no scheme wins by luck.
    /// </summary>
    private double TrialPrice => problem.SearchPrecision == Precision.Relaxed ? 0 : -Margin / 8;

    /// <summary>Least pollution first; among equals, one that is not on a tie; then least subsidy.</summary>
    public Trial? Best()
    {
        // The lowest of many forecasts on a plateau is mere luck, so the third lowest stands for it if that is as good.
        var allowed = Trials.Where(trial => problem.Allows(trial)).OrderBy(trial => trial.Pollution).ToList();
        var least = allowed.Take(3).Select(trial => Math.Min(trial.Pollution, allowed[0].Pollution * (1 + Noise))).LastOrDefault();
        return allowed.Where(trial => trial.Pollution <= least * (1 + Noise)).MinBy(trial => (IsOnATie(trial), trial.Subsidy));
    }

    /// <summary>The trial to improve on, within the day's budget or a lower one. Null once time is up.</summary>
    public Trial? Cleanest(double? budget = null) => IsOutOfTime
        ? null
        : Trials.Where(trial => problem.Allows(trial, budget)).MinBy(trial => (trial.Pollution, trial.Subsidy));

    /// <summary>Also if its answer is still to come.</summary>
    public bool HasTried(double[] rates) => tried.Exists(other => other.SequenceEqual(rates));

    public double[] Round(IEnumerable<double> rates) => problem.Levers.Round(rates, Decimals);

    /// <summary>Evaluates the schemes as they would be published, which is rounded.</summary>
    public QueryBatch Evaluate(params IEnumerable<IEnumerable<double>> schemes)
    {
        var fresh = schemes.Select(Round).DistinctBy(rates => string.Join(' ', rates)).Where(rates => !HasTried(rates)).ToList();
        tried.AddRange(fresh);
        return new QueryBatch(fresh, Ask(fresh.Select(rates => (rates, TrialPrice))));
    }

    /// <summary>What the carrier would do under these rates if it paid this price for its pollution.</summary>
    public QueryBatch GradientQuery(double[] rates, double price) => new([], Ask([(rates, price)]));

    /// <summary>
    /// Runs strands of the search by turns, so that one's questions keep the solvers busy while another waits.
    /// Answers are taken in the order of asking, so the search is the same however many solvers there are, and whichever is quicker.
    /// </summary>
    public async Task RunInterleaved(params IEnumerable<IEnumerable<QueryBatch>> strands)
    {
        Queue<IEnumerator<QueryBatch>> waiting = [];
        foreach (var strand in strands)
        {
            await Advance(strand.GetEnumerator());
        }

        while (waiting.TryDequeue(out var strand))
        {
            var reactions = await strand.Current.Answers;
            Reactions.AddRange(reactions);
            Trials.AddRange(strand.Current.Schemes.Zip(reactions, (rates, reaction) => new Trial(rates, reaction)));
            await Advance(strand);
        }

        Task Advance(IEnumerator<QueryBatch> strand)
        {
            if (!strand.MoveNext())
            {
                return Task.CompletedTask;
            }

            waiting.Enqueue(strand);
            return strand.Current.News is { } news ? tell(news) : Task.CompletedTask;
        }
    }

    /// <summary>Whether a much dirtier plan that has been seen earns nearly as much. A pessimistic answer has settled that already.</summary>
    private bool IsOnATie(Trial trial) => TrialPrice == 0 && Reactions.Any(rival =>
        DesignProblem.Serves(rival) && rival.Pollution > 1.03 * trial.Pollution
        && trial.Reaction.Profit(trial.Rates) - rival.Profit(trial.Rates) < 0.7 * Margin * (rival.Pollution - trial.Pollution));

    private Task<CarrierResponse[]> Ask(IEnumerable<(double[] Rates, double Price)> questions) => Task.WhenAll(questions.Where(_ => !IsOutOfTime)
        .Select(question => problem.Ask(question.Rates, new Goal(1, question.Price), problem.SearchPrecision, deadline)));
}
