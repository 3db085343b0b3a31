using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>Plans whole trucks under the search's best schemes in turn, until one does what its forecast said.</summary>
/// <param name="precision">That of the baseline, so that like is compared with like.</param>
internal sealed class SchemeConfirmation(DesignProblem problem, Precision precision, TimeBudget timeBudget, Func<string, Task> reportProgress)
{
    private const int MaxFinalists = 4;

    /// <summary>The share of a binding budget that is not worth another plan to raise.</summary>
    private const double SpentEnough = 0.85;

    /// <summary>Rounding to whole trucks moves pollution by about this share. A smaller gain may be luck, so nothing is spent on it.</summary>
    private const double RoundingNoise = 0.01;

    /// <summary>A plan that is dirtier than its forecast by more than this share is another plan, which the search had missed.</summary>
    private const double FailedForecast = 0.05;

    /// <summary>The share of its profit that each carrier gets above its floor, since another solver would find a slightly different plan.</summary>
    private const double SafetyMargin = 0.0005;

    /// <summary>The share by which the subsidy may rise so that the fees are round, or stay as they are in force.</summary>
    private const double ToRound = 0.02;

    /// <summary>The share of the gain that may go on giving all carriers the same rebate.</summary>
    private const double ToEven = 0.05;

    private readonly Trial market = new(new double[problem.Levers.Count], problem.Baseline);

    /// <summary>The schemes that were planned, each with its whole-truck response.</summary>
    public List<Trial> Finalists { get; } = [];

    /// <summary>Turns a trial of the search into a forecast for the problem's days, if the search had only some of them.</summary>
    public Func<Trial, Task<Trial>> Extend { get; init; } = Task.FromResult;

    /// <summary>Whether a forecast is clearly cleaner than the search's own forecast at the market fee.</summary>
    public static bool IsBeyondNoise(double pollution, double before) => pollution < before * (1 - RoundingNoise);

    /// <summary>A scheme that is clearly cleaner than the baseline and within every limit. If none is, the market fee.</summary>
    /// <param name="fallbacks">The trials to go on with if the first fails.</param>
    public async Task<Confirmed> Run(Trial? candidate, IReadOnlyList<Trial> fallbacks)
    {
        var best = new Finalist(Trial: market, Planned: market, Candidate: null);
        Trial? beyond = null;
        List<Finalist> overpaying = [];
        for (var attempt = 0; attempt < MaxFinalists && candidate is { IsMarket: false }; attempt++)
        {
            var forecast = await Extend(candidate);
            await reportProgress($"Planning whole trucks under a scheme forecast to pollute {forecast.Pollution:N0}...");
            var planned = await problem.AskCarrier(forecast.Rates, Goal.MostProfit, precision, timeBudget.DeadlineAfter(0.5));
            var response = forecast.Response.IsRelaxed ? planned : problem.Plans.Improve(planned, forecast.Rates);
            problem.Plans.Add(planned);
            var rebated = WithFinalRebate(forecast, response);
            var trial = new Trial(problem.Floors?.DifferOnlyInRebate(forecast.Rates, rebated) == true ? rebated : forecast.Rates, response);
            var isBetter = IsImprovement(trial) && problem.Objective(trial) < problem.Objective(best.Trial);
            var finalist = new Finalist(trial, new Trial(forecast.Rates, planned), candidate)
            {
                IsFarDirtierThanForecast = trial.Pollution > (1 + FailedForecast) * forecast.Pollution,
                MendedRates = isBetter && !rebated.SequenceEqual(forecast.Rates) ? rebated : null,
            };
            Finalists.Add(trial);
            if (isBetter && problem.IsFeasible(trial))
            {
                best = finalist;
            }
            else if (isBetter && WithSharedRebate(forecast, response) is { } shared)
            {
                overpaying.Add(finalist with { Trial = shared });
            }

            beyond = isBetter && trial.Subsidy > problem.Budget ? trial : beyond;
            candidate = NextCandidate(finalist, best.Trial, beyond, fallbacks);
        }

        // Each carrier's own rebate moves work between them, and may never settle. Overpaying one is better than losing the whole gain.
        if (best.Trial.IsMarket && overpaying.MinBy(each => (problem.Objective(each.Trial), each.Trial.Subsidy)) is { } cheapest)
        {
            best = cheapest;
            Finalists.Add(best.Trial);
        }

        return new Confirmed(best.Trial, await Bounds(best), best.Candidate);
    }

    /// <summary>The scheme to plan after the latest, or null to stop.</summary>
    /// <param name="within">The best trial so far that is within every limit.</param>
    /// <param name="beyond">The last trial that was better, but over the budget.</param>
    private Trial? NextCandidate(Finalist latest, Trial within, Trial? beyond, IReadOnlyList<Trial> fallbacks)
    {
        var (trial, candidate) = (latest.Trial, latest.Candidate!);

        // A day so tight that demand was missed would fail under the next scheme too.
        if (TimeBudget.HasPassed(timeBudget.DeadlineAfter(1)) || !DesignProblem.MeetsDemand(trial.Response))
        {
            return null;
        }

        // Close in on the budget for as long as each plan moves one end of the bracket.
        if (beyond is not null && (trial == beyond || trial == within) && within.Subsidy <= SpentEnough * problem.Budget)
        {
            return candidate with { Rates = AtBudget(within, beyond) };
        }

        // A scheme that works is kept, unless the search's ranking has just proved wrong.
        if (!within.IsMarket)
        {
            return latest.IsFarDirtierThanForecast ? BetterThan(within, candidate, fallbacks) : null;
        }

        return latest.MendedRates is { } mended ? candidate with { Rates = mended } : NextBest(candidate, fallbacks);
    }

    /// <summary>If the baseline's own plan earns more under the scheme, the carrier has no reason to change.</summary>
    private bool IsImprovement(Trial trial) => IsBeyondNoise(trial.Pollution, problem.Baseline.Pollution)
        && trial.Response.Profit(trial.Rates) >= problem.Baseline.Profit(trial.Rates);

    /// <summary>A step of false position between a scheme within the budget and one beyond it.</summary>
    private double[] AtBudget(Trial within, Trial beyond)
    {
        var share = (0.99 * problem.Budget - within.Subsidy) / (beyond.Subsidy - within.Subsidy);
        return problem.Levers.Round(within.Rates.Zip(beyond.Rates, (low, high) => double.Lerp(low, high, share)));
    }

    /// <summary>The best of the worse trials, without those that a plan found since then has shown to be wrong.</summary>
    private Trial? NextBest(Trial failed, IReadOnlyList<Trial> fallbacks) => fallbacks
        .Where(other => problem.Objective(other) > problem.Objective(failed))
        .Select(other => other with { Response = problem.Plans.Improve(other.Response, other.Rates) })
        .MinBy(problem.Objective);

    private Trial? BetterThan(Trial confirmed, Trial failed, IReadOnlyList<Trial> fallbacks) =>
        NextBest(failed, fallbacks) is { } next && problem.Objective(next) < problem.Objective(confirmed) ? next : null;

    /// <summary>The rebate that keeps the floors in both the forecast and the whole-truck plans, and is as round as costs little.</summary>
    private double[] WithFinalRebate(Trial forecast, CarrierResponse response)
    {
        if (problem.Floors is not { } floors || (!problem.PrefersSimpleSchemes && floors.AreKept(forecast.Rates, [response])))
        {
            return forecast.Rates;
        }

        CarrierResponse[] plans = [forecast.Response, response];

        // Where pollution has a value, even and round figures may cost only a small part of the scheme's gain.
        var netGain = problem.Settings.PollutionValue is { } value
            ? Math.Abs(value * problem.Baseline.Pollution - new Trial(forecast.Rates, response).CostAt(value))
            : double.PositiveInfinity;
        var rebated = problem.Levers.RoundSteps
            .Select(step => floors.EvenRebate(forecast.Rates, plans, ToEven * netGain, SafetyMargin, step)).ToList();
        var least = response.Subsidy(rebated[^1]);
        return problem.InForce is { } inForce && Fits(inForce, Math.Abs(least))
            ? inForce
            : rebated.FirstOrDefault(rates => Fits(rates, Math.Min(Math.Abs(least), netGain)), rebated[^1]);

        bool Fits(double[] rates, double scale) => floors.DifferOnlyInRebate(forecast.Rates, rates) && floors.AreKept(rates, plans)
            && response.Subsidy(rates) <= Math.Min(least + ToRound * scale, problem.Budget);
    }

    /// <summary>The trial with one more rebate for all carriers, which leaves their plans alone. Null unless it beats the market fee.</summary>
    private Trial? WithSharedRebate(Trial forecast, CarrierResponse response) =>
        problem.Floors is { } floors
        && new Trial(floors.SharedRebate(forecast.Rates, [forecast.Response, response], SafetyMargin), response) is var trial
        && floors.DifferOnlyInRebate(forecast.Rates, trial.Rates) && problem.IsFeasible(trial) && problem.Objective(trial) < problem.Objective(market)
            ? trial
            : null;

    /// <summary>The answers whose certificates bound profit under the trial's scheme. Those made under another rebate would be loose.</summary>
    private async Task<CarrierResponse> Bounds(Finalist finalist) => finalist.Trial.Rates.SequenceEqual(finalist.Planned.Rates)
        ? finalist.Planned.Response
        : await problem.AskCertified(finalist.Trial.Rates, Goal.MostProfit, timeBudget.DeadlineAfter(0.5));

    /// <summary>A scheme that was planned with whole trucks.</summary>
    /// <param name="Trial">The scheme with its final rebate, and the best response known.</param>
    /// <param name="Planned">The rates that the carrier was asked about, and its answer.</param>
    /// <param name="Candidate">The search's trial that it came from. Null for the market fee.</param>
    private sealed record Finalist(Trial Trial, Trial Planned, Trial? Candidate)
    {
        public bool IsFarDirtierThanForecast { get; init; }

        /// <summary>The rates with a rebate that keeps the floors. Null if the rebate stays, or the scheme is no better than the best.</summary>
        public double[]? MendedRates { get; init; }
    }
}

/// <summary>The chosen scheme, with the carrier's whole-truck response.</summary>
/// <param name="Bounds">The answers that hold the certificates of the carrier's best profit under it.</param>
/// <param name="Forecast">The search's trial that it came from. Null for the market fee.</param>
internal sealed record Confirmed(Trial Trial, CarrierResponse Bounds, Trial? Forecast);
