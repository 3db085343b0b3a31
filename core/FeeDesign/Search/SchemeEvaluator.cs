using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Evaluates schemes for the default search by solving the carrier's problem, never twice for the same scheme. It records every trial and
/// response, and schedules the search's coroutines.
/// </summary>
internal sealed class SchemeEvaluator(DesignProblem problem, DateTimeOffset? deadline, Func<string, Task> reportProgress)
{
    public const int Decimals = 2;

    /// <summary>The relative noise in a forecast of pollution. Forecasts closer than this count as equal.</summary>
    public const double NoiseTolerance = 0.002;

    private readonly List<double[]> tried = [];

    public List<Trial> Trials { get; } = [];

    /// <summary>Every response, including those to gradient queries. Each is a cut for <see cref="CheapestSchemeLp"/>.</summary>
    public List<CarrierResponse> Responses { get; } = [];

    public bool IsOutOfTime => TimeBudget.HasPassed(deadline);

    /// <summary>
    /// The extra profit that a plan should earn over a dirtier one, per unit of pollution saved, so that the carrier is not indifferent
    /// between them.
    /// </summary>
    public double TieMargin { get; } = 0.008 * problem.PollutionPriceScale;

    /// <summary>
    /// A tiny reward for polluting, so that a whole-truck solve returns the dirtiest of equally profitable plans (the pessimistic bilevel
    /// response). The relaxation needs none, since it returns a blend of them.
    /// </summary>
    private double TieBreakPrice => problem.SearchPrecision == Precision.Relaxed ? 0 : -TieMargin / 8;

    /// <summary>The feasible trial with the least pollution. Among equals, prefers one that is not near a tie, then the least subsidy.</summary>
    public Trial? Best()
    {
        // The minimum of many noisy forecasts is biased low, so the reference is the third lowest, capped at the lowest plus the noise.
        var feasible = Trials.Where(trial => problem.IsFeasible(trial)).OrderBy(trial => trial.Pollution).ToList();
        var least = feasible.Take(3).Select(trial => Math.Min(trial.Pollution, feasible[0].Pollution * (1 + NoiseTolerance))).LastOrDefault();
        return feasible.Where(trial => trial.Pollution <= least * (1 + NoiseTolerance)).MinBy(trial => (IsNearTie(trial), trial.Subsidy));
    }

    /// <summary>The incumbent: the cleanest trial within the given budget, or by default the day's. Null after the deadline.</summary>
    public Trial? Cleanest(double? budget = null) => IsOutOfTime
        ? null
        : Trials.Where(trial => problem.IsFeasible(trial, budget)).MinBy(trial => (trial.Pollution, trial.Subsidy));

    /// <summary>Whether the scheme has been submitted, even if its response has not arrived.</summary>
    public bool HasTried(double[] rates) => tried.Exists(other => other.SequenceEqual(rates));

    public double[] Round(IEnumerable<double> rates) => problem.Levers.Round(rates, Decimals);

    /// <summary>Submits the schemes not yet tried, first rounding them as they would be published.</summary>
    public QueryBatch Evaluate(params IEnumerable<IEnumerable<double>> schemes)
    {
        var untried = schemes.Select(Round).DistinctBy(rates => string.Join(' ', rates)).Where(rates => !HasTried(rates)).ToList();
        tried.AddRange(untried);
        return new QueryBatch(untried, Ask(untried.Select(rates => (rates, TieBreakPrice))));
    }

    /// <summary>What the carrier would do under these rates if it paid this price for its pollution.</summary>
    public QueryBatch GradientQuery(double[] rates, double price) => new([], Ask([(rates, price)]));

    /// <summary>
    /// Runs the coroutines round-robin, so that the solvers have work while any one of them waits. Responses are recorded in the order of
    /// submission, so the result does not depend on the number or speed of the solvers.
    /// </summary>
    public async Task RunInterleaved(params IEnumerable<IEnumerable<QueryBatch>> coroutines)
    {
        Queue<IEnumerator<QueryBatch>> waiting = [];
        foreach (var coroutine in coroutines)
        {
            await Advance(coroutine.GetEnumerator());
        }

        while (waiting.TryDequeue(out var coroutine))
        {
            var responses = await coroutine.Current.Completion;
            Responses.AddRange(responses);
            Trials.AddRange(coroutine.Current.Schemes.Zip(responses, (rates, response) => new Trial(rates, response)));
            await Advance(coroutine);
        }

        Task Advance(IEnumerator<QueryBatch> coroutine)
        {
            if (!coroutine.MoveNext())
            {
                return Task.CompletedTask;
            }

            waiting.Enqueue(coroutine);
            return coroutine.Current.ProgressMessage is { } message ? reportProgress(message) : Task.CompletedTask;
        }
    }

    /// <summary>
    /// Whether a known, much dirtier plan earns nearly as much under the trial's scheme. Never so with a tie-break price, which has already
    /// picked the dirtier plan.
    /// </summary>
    private bool IsNearTie(Trial trial) => TieBreakPrice == 0 && Responses.Any(rival =>
        DesignProblem.MeetsDemand(rival) && rival.Pollution > 1.03 * trial.Pollution
        && trial.Response.Profit(trial.Rates) - rival.Profit(trial.Rates) < 0.7 * TieMargin * (rival.Pollution - trial.Pollution));

    private Task<CarrierResponse[]> Ask(IEnumerable<(double[] Rates, double Price)> queries) => Task.WhenAll(queries.Where(_ => !IsOutOfTime)
        .Select(query => problem.AskCarrier(query.Rates, new Goal(1, query.Price), problem.SearchPrecision, deadline)));
}
