using System.Diagnostics;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// Makes one day's fee decision: searches for a scheme, confirms it with a whole-truck plan, measures the range of pollution among the
/// carrier's near-optimal plans, and chooses the dispatch orders.
/// </summary>
/// <param name="storeScheme">Stores a scheme and returns its id.</param>
internal sealed class FeeDesigner(DesignProblem problem, TimeBudget timeBudget, Func<string, Task> reportProgress, Func<Scheme, string> storeScheme)
{
    private const int MaxFinalists = 3;

    /// <summary>Rounding to whole trucks moves pollution by about this share. A smaller gain may be luck, so nothing is spent on it.</summary>
    private const double RoundingNoise = 0.01;

    private readonly double[] marketRates = new double[problem.Levers.Count];
    private readonly List<Trial> finalists = [];

    public async Task<(Scheme Scheme, BoundedPlan Dispatch, Design Design)> Run(IFeeSearch search)
    {
        var stopwatch = Stopwatch.StartNew();
        var result = problem.Levers.Count == 0 ? new SearchResult(null, [], 0) : await search.Run(timeBudget.DeadlineAfter(0.5), reportProgress);
        await reportProgress($"The fee search took {result.Evaluations} answers and {stopwatch.Elapsed.TotalSeconds:0.0} s.");

        // The search's best scheme is seldom rejected, so its pollution range is measured while it is being confirmed.
        var atMarket = await NearOptimalPlans.Around(marketRates, problem, timeBudget);
        var likely = result.Best is { } best && IsForecastBeyondNoise(best, atMarket) ? best : null;
        var (confirming, measuring) = (Confirm(likely, result, atMarket, search.Decimals), Measure(likely?.Rates ?? marketRates, atMarket));
        var nearOptimal = await measuring;
        var highPoint = problem.AskCarrier(marketRates, Goal.LeastPollution, Precision.QuickWholeTrucks, timeBudget.DeadlineAfter(0.5));
        var (rates, response) = await confirming;

        await reportProgress("Choosing the orders...");
        nearOptimal = rates.SequenceEqual(nearOptimal.Rates) ? nearOptimal : await Measure(rates, atMarket);

        // The reported response ignores pollution, so that the gain from green dispatch is never credited to the scheme.
        var dispatching = new GreenDispatch(problem, rates, timeBudget).Find(response, await nearOptimal.GreenPrice());
        await atMarket.Extremes();
        var dispatch = await dispatching;
        var range = await nearOptimal.Range(response, dispatch);
        var cleanest = new[] { await highPoint, dispatch }.Where(DesignProblem.MeetsDemand).MinBy(plan => plan.Pollution)!;
        var design = new Design(
            search.Method,
            result.Evaluations,
            problem.Baseline.Answer.Bounding(),
            response.Answer.Bounding(),
            cleanest.Answer.PlanId!,
            await PollutionCertificate(await highPoint),
            range,
            TradeOff(result.Trials),
            [.. result.Trials.Concat(finalists).Select(ForecastOf)])
        {
            BaselinePollutionRange = nearOptimal == atMarket ? range : await atMarket.Range(problem.Baseline),
        };
        return (problem.Levers.SchemeOf(rates), response.Answer.Bounding(dispatch.Answer), design);
    }

    private static bool IsBeyondNoise(double pollution, double before) => pollution < before * (1 - RoundingNoise);

    /// <summary>Compares like with like: a relaxed forecast with the relaxation at the market fee, and a whole-truck one with the baseline.</summary>
    private bool IsForecastBeyondNoise(Trial forecast, NearOptimalPlans atMarket) =>
        IsBeyondNoise(forecast.Pollution, forecast.Response.Answer.PlanId is null ? atMarket.Best.Pollution : problem.Baseline.Pollution);

    private async Task<NearOptimalPlans> Measure(double[] rates, NearOptimalPlans atMarket)
    {
        var plans = rates.SequenceEqual(marketRates) ? atMarket : await NearOptimalPlans.Around(rates, problem, timeBudget);
        await plans.Extremes();
        await plans.GreenPrice();
        return plans;
    }

    /// <summary>
    /// Plans whole trucks under the best schemes in turn, and returns the first that is clearly cleaner than the baseline and within the
    /// budget. If none is, returns the market fee.
    /// </summary>
    private async Task<Trial> Confirm(Trial? forecast, SearchResult result, NearOptimalPlans atMarket, int decimals)
    {
        for (var attempt = 0; attempt < MaxFinalists && forecast?.Rates.Any(rate => rate != 0) == true; attempt++)
        {
            await reportProgress($"Planning whole trucks under a scheme forecast to pollute {forecast.Pollution:N0}...");
            var rates = forecast.Rates;
            var trial = new Trial(rates, await problem.AskCarrier(rates, Goal.MostProfit, Precision.WholeTrucks, timeBudget.DeadlineAfter(0.5)));
            finalists.Add(trial);

            // If the baseline's own plan earns more under the scheme, the carrier has no reason to change.
            var isImprovement = IsBeyondNoise(trial.Pollution, problem.Baseline.Pollution)
                && trial.Response.Profit(rates) >= problem.Baseline.Profit(rates);
            if (isImprovement && problem.IsFeasible(trial))
            {
                return trial;
            }

            // Stop if time is up or demand was missed, since a day that tight would fail under the next scheme too. Otherwise scale the
            // rates down to the budget if only that failed, or else try the next cleanest scheme.
            forecast = TimeBudget.HasPassed(timeBudget.DeadlineAfter(1)) || !DesignProblem.MeetsDemand(trial.Response) ? null
                : isImprovement && trial.Subsidy > problem.Budget
                    ? forecast with { Rates = problem.Levers.Round(rates.Select(rate => rate * 0.99 * problem.Budget / trial.Subsidy), decimals) }
                    : result.Trials
                        .Where(other => problem.IsFeasible(other) && other.Pollution > forecast.Pollution && IsForecastBeyondNoise(other, atMarket))
                        .MinBy(other => other.Pollution);
        }

        return new Trial(marketRates, problem.Baseline);
    }

    /// <summary>
    /// The id of the certificate for the lower bound on pollution. If the least-pollution (high-point) plan misses demand, its certificate
    /// covers only plans that serve as much at each site, so the relaxation's is used instead.
    /// </summary>
    private async Task<string> PollutionCertificate(CarrierResponse highPoint)
    {
        var certified = DesignProblem.MeetsDemand(highPoint)
            ? highPoint
            : await problem.AskCarrier(marketRates, Goal.LeastPollution, Precision.Relaxed, timeBudget.DeadlineAfter(1));
        return certified.Answer.CertificateId!;
    }

    /// <summary>The Pareto frontier of subsidy against pollution, without points that gain less than 0.1%.</summary>
    private List<Forecast> TradeOff(IReadOnlyList<Trial> trials)
    {
        var atMarket = trials.FirstOrDefault(trial => trial.Rates.SequenceEqual(marketRates)) ?? new Trial(marketRates, problem.Baseline);
        List<Forecast> curve = [];
        foreach (var trial in trials.Where(trial => DesignProblem.MeetsDemand(trial.Response)).Prepend(atMarket)
            .OrderBy(trial => trial.Subsidy).ThenBy(trial => trial.Pollution))
        {
            if (curve.Count == 0 || trial.Pollution < curve[^1].Pollution * (1 - 1e-3))
            {
                curve.Add(ForecastOf(trial));
            }
        }

        return curve;
    }

    private Forecast ForecastOf(Trial trial) => new(trial.Subsidy, trial.Pollution, storeScheme(problem.Levers.SchemeOf(trial.Rates)));
}
