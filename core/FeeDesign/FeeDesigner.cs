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
    private readonly double[] marketRates = new double[problem.Levers.Count];
    private readonly SchemeConfirmation confirmation = new(problem, Precision.WholeTrucks, timeBudget, reportProgress);

    public async Task<(Scheme Scheme, BoundedPlan Dispatch, Design Design)> Run(IFeeSearch search)
    {
        var stopwatch = Stopwatch.StartNew();
        var result = problem.Levers.Count == 0 ? new SearchResult(null, [], 0) : await search.Run(timeBudget.DeadlineAfter(0.5), reportProgress);
        await reportProgress($"The fee search took {result.Evaluations} answers and {stopwatch.Elapsed.TotalSeconds:0.0} s.");

        // The search's best scheme is seldom rejected, so its pollution range is measured while it is being confirmed.
        var atMarket = await NearOptimalPlans.Around(marketRates, problem, timeBudget);
        var likely = result.Best is { } best && IsForecastBeyondNoise(best, atMarket) ? best : null;
        var fallbacks = result.Trials.Where(trial => problem.IsFeasible(trial) && IsForecastBeyondNoise(trial, atMarket)).ToList();
        var confirming = confirmation.Run(likely, fallbacks);

        // A final rebate changes the rates, so there is nothing to measure until that is known.
        var nearOptimal = problem.PrefersSimpleSchemes ? atMarket : await Measure(likely?.Rates ?? marketRates, atMarket);
        var highPoint = problem.AskCarrier(marketRates, Goal.LeastPollution, Precision.QuickWholeTrucks, timeBudget.DeadlineAfter(0.5));
        var ((rates, response), bounds, forecast) = await confirming;

        await reportProgress("Choosing the orders...");
        nearOptimal = rates.SequenceEqual(nearOptimal.Rates) ? nearOptimal : await Measure(rates, atMarket);

        // The reported response ignores pollution, so that the gain from green dispatch is never credited to the scheme.
        var dispatching = new GreenDispatch(problem, rates, timeBudget).Find(response, await nearOptimal.GreenPrice());
        await atMarket.Extremes();
        var frontier = await FrontierCertificates.For(problem, response.Pollution, timeBudget.DeadlineAfter(1));
        var dispatch = await dispatching;
        var range = await nearOptimal.Range(response, dispatch);
        var cleanest = new[] { await highPoint, dispatch }.Where(DesignProblem.MeetsDemand).MinBy(plan => plan.Pollution)!;
        var curve = new TradeOffCurve(problem, result.Trials, storeScheme);
        var design = new Design(
            search.Method,
            result.Evaluations,
            problem.Baseline.Answer.Bounding(),
            bounds.Answer.Bounding(response.Answer),
            cleanest.Answer.PlanId!,
            await PollutionCertificate(await highPoint),
            range,
            curve.Points(),
            [.. result.Trials.Concat(confirmation.Finalists).Select(curve.ForecastOf)])
        {
            BaselinePollutionRange = nearOptimal == atMarket ? range : await atMarket.Range(problem.Baseline),
            MarginalCost = curve.MarginalCost(forecast),
            RelaxedGain = (await RelaxedGains.Of(problem.Levers.SchemeOf(rates), problem, timeBudget.DeadlineAfter(1)))[0],
            Frontier = frontier[0],
        };
        return (problem.Levers.SchemeOf(rates), bounds.Answer.Bounding(dispatch.Answer), design);
    }

    /// <summary>Compares like with like: a relaxed forecast with the relaxation at the market fee, and a whole-truck one with the baseline.</summary>
    private bool IsForecastBeyondNoise(Trial forecast, NearOptimalPlans atMarket) => SchemeConfirmation.IsBeyondNoise(
        forecast.Pollution, forecast.Response.IsRelaxed ? atMarket.Best.Pollution : problem.Baseline.Pollution);

    private async Task<NearOptimalPlans> Measure(double[] rates, NearOptimalPlans atMarket)
    {
        var plans = rates.SequenceEqual(marketRates) ? atMarket : await NearOptimalPlans.Around(rates, problem, timeBudget);
        await plans.Extremes();
        await plans.GreenPrice();
        return plans;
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
}
