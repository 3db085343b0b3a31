using System.Runtime.InteropServices;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Evaluates schemes for the default search by solving the carrier's problem, never twice for the same scheme. It records every trial and
/// response, and schedules the search's coroutines.
/// </summary>
internal sealed class SchemeEvaluator(DesignProblem problem, DateTimeOffset? deadline, Func<string, Task> reportProgress)
{
    /// <summary>The relative noise in a forecast of pollution. Forecasts closer than this count as equal.</summary>
    public const double NoiseTolerance = 0.003;

    /// <summary>The most that a gain of twice the noise may cost for each unit of pollution, as a multiple of the scheme's average cost.</summary>
    private const double MaxMarginalCost = 10;

    private readonly List<double[]> tried = [];
    private readonly List<(double[] Submitted, Trial Trial)> answered = [];

    public IEnumerable<Trial> Trials => answered.Select(each => each.Trial);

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

    /// <summary>
    /// The feasible trial with the least cost at <c>pollutionValue</c>, or else with the least pollution. Among equally clean ones, prefers
    /// one that is not near a tie, then the least subsidy. A much cheaper one may be very slightly dirtier.
    /// </summary>
    public Trial? Best()
    {
        if (problem.Settings.PollutionValue is not null)
        {
            return Trials.Where(trial => problem.IsFeasible(trial)).MinBy(problem.Objective);
        }

        // The minimum of many noisy forecasts is biased low, so the reference is the third lowest, capped at the lowest plus the noise.
        var feasible = Trials.Where(trial => problem.IsFeasible(trial)).OrderBy(trial => trial.Pollution).ToList();
        var least = feasible.Take(3).Select(trial => Math.Min(trial.Pollution, feasible[0].Pollution * (1 + NoiseTolerance))).LastOrDefault();
        var cleanest = feasible.Where(trial => trial.Pollution <= least * (1 + NoiseTolerance)).MinBy(trial => (IsNearTie(trial), trial.Subsidy));
        if (cleanest is not { Subsidy: > 0 } || cleanest.Pollution >= problem.Baseline.Pollution)
        {
            return cleanest;
        }

        // The last tenths of a percent can cost a third of the subsidy, and rounding to whole trucks hides them.
        var price = MaxMarginalCost * cleanest.Subsidy / (problem.Baseline.Pollution - cleanest.Pollution);
        return feasible.Where(trial => trial.Subsidy <= cleanest.Subsidy && trial.Pollution <= least * (1 + 2 * NoiseTolerance))
            .MinBy(trial => (IsNearTie(trial), trial.CostAt(price)));
    }

    /// <summary>The incumbent: the cleanest trial within the given budget, or by default the day's. Null after the deadline.</summary>
    public Trial? Cleanest(double? budget = null) => IsOutOfTime
        ? null
        : Trials.Where(trial => problem.IsFeasible(trial, budget)).MinBy(trial => (trial.Pollution, trial.Subsidy));

    /// <summary>The trial with the least cost at a price on pollution, whatever the budget. Null after the deadline.</summary>
    public Trial? Cheapest(double price) => IsOutOfTime
        ? null
        : Trials.Where(trial => problem.IsFeasible(trial, double.PositiveInfinity)).MinBy(trial => trial.CostAt(price));

    public string Describe(Trial best) =>
        $"Fee search: pollution {best.Pollution:N0} for a subsidy of {best.Subsidy:N0}, after {Responses.Count} answers.";

    /// <summary>Whether the scheme has been submitted, even if its response has not arrived.</summary>
    public bool HasTried(double[] rates) => tried.Exists(other => other.SequenceEqual(rates));

    /// <summary>The trial of a submitted scheme, whose rebate may have been corrected. Null if it has no response.</summary>
    public Trial? TrialOf(double[] rates) => answered.Find(each => each.Submitted.SequenceEqual(rates)).Trial;

    /// <summary>The rates as they would be published: rounded, and with the rebate that the likeliest of the known plans would need.</summary>
    public double[] Round(IEnumerable<double> rates)
    {
        var rounded = problem.Levers.Round(rates);
        return problem.Floors is not { } floors || Array.TrueForAll(rounded, rate => rate == 0)
            ? rounded
            : floors.Rebate(rounded, [LikeliestResponse(rounded)]);
    }

    /// <summary>Submits the schemes not yet tried, first rounding them as they would be published.</summary>
    public QueryBatch Evaluate(params IEnumerable<IEnumerable<double>> schemes) => EvaluateAsGiven(schemes.Select(Round));

    public QueryBatch EvaluateAsGiven(IEnumerable<double[]> schemes)
    {
        var untried = schemes.DistinctBy(rates => string.Join(' ', rates)).Where(rates => !HasTried(rates)).ToList();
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
            answered.AddRange(coroutine.Current.Trials.Select(trial => (trial.Rates, Rebated(trial))));
            ReviseTrials(responses);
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

    /// <summary>Gives each whole-truck trial the best plan that is now known under its scheme.</summary>
    private void ReviseTrials(CarrierResponse[] responses)
    {
        problem.Plans.Add(responses);
        foreach (ref var each in CollectionsMarshal.AsSpan(answered))
        {
            if (problem.Plans.Improve(each.Trial.Response, each.Submitted, TieBreakPrice) is var best && best != each.Trial.Response)
            {
                each.Trial = Rebated(new Trial(each.Submitted, best));
            }
        }
    }

    /// <summary>The known response that earns the most under these rates.</summary>
    private CarrierResponse LikeliestResponse(double[] rates) =>
        Responses.Where(DesignProblem.MeetsDemand).MaxBy(response => response.Profit(rates)) ?? problem.Baseline;

    /// <summary>The trial, with its rebate corrected for the plan that the carrier did choose, where that would not change the plan.</summary>
    private Trial Rebated(Trial trial) => problem.Floors is { } floors && !trial.IsMarket
        && floors.Rebate(trial.Rates, [trial.Response]) is var rebated && floors.DifferOnlyInRebate(trial.Rates, rebated)
            ? trial with { Rates = rebated }
            : trial;

    /// <summary>
    /// Whether a known, much dirtier plan earns nearly as much under the trial's scheme. Never so with a tie-break price, which has already
    /// picked the dirtier plan.
    /// </summary>
    private bool IsNearTie(Trial trial) => TieBreakPrice == 0 && Responses.Any(rival =>
        DesignProblem.MeetsDemand(rival) && rival.Pollution > 1.03 * trial.Pollution
        && trial.Response.Profit(trial.Rates) - rival.Profit(trial.Rates) < RequiredLead(trial, rival));

    /// <summary>A far dirtier plan must also lie well outside the near-optimal plans, or the scheme's whole effect could be lost to chance.</summary>
    private double RequiredLead(Trial trial, CarrierResponse rival) => Math.Max(
        0.7 * TieMargin * (rival.Pollution - trial.Pollution),
        rival.Pollution > 1.1 * trial.Pollution ? 2 * NearOptimalPlans.Gap * Math.Abs(trial.Response.Profit(trial.Rates)) : 0);

    private Task<CarrierResponse[]> Ask(IEnumerable<(double[] Rates, double Price)> queries) => Task.WhenAll(queries.Where(_ => !IsOutOfTime)
        .Select(query => problem.AskInSearch(query.Rates, new Goal(1, query.Price), deadline)));
}
