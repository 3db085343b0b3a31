using System.Diagnostics;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>The night's fee decision: search, confirm with whole trucks, say how sure the forecast is, and choose the orders.</summary>
/// <param name="keep">Stores a scheme and returns its id.</param>
internal sealed class FeeDesigner(DesignProblem problem, TimeBudget timetable, Func<string, Task> tell, Func<Scheme, string> keep)
{
    private const int Finalists = 3;
    private const double NearBest = 0.001;

    private readonly double[] market = new double[problem.Levers.Count];
    private readonly List<Trial> finalists = [];

    public async Task<(Scheme Scheme, BoundedPlan Dispatch, Design Design)> Run(IFeeSearch search)
    {
        var clock = Stopwatch.StartNew();
        var result = problem.Levers.Count == 0 ? new SearchResult(null, [], 0) : await search.Run(timetable.After(0.5), tell);
        await tell($"The fee search took {result.Evaluations} answers and {clock.Elapsed.TotalSeconds:0.0} s.");

        // The first finalist is seldom rejected, so its range is measured while its whole trucks are planned.
        var likely = result.Best?.Rates ?? market;
        var (confirming, measuring) = (Confirm(result, search.Decimals), Measure(likely));
        var (greenPrice, ends) = await measuring;
        var highPoint = problem.Ask(market, Goal.LeastPollution, Precision.QuickWholeTrucks, timetable.After(0.5));
        var (rates, response) = await confirming;

        await tell("Choosing the orders...");
        (greenPrice, ends) = rates.SequenceEqual(likely) ? (greenPrice, ends) : await Measure(rates);

        // The response stays the plan found blind to pollution, so that a clean choice of orders is never credited to the scheme.
        var dispatch = await new GreenDispatch(problem, rates, timetable).Find(response, greenPrice);

        // Whole-truck plans can lie outside the relaxation's range, on a small day above all.
        var nearBest = new[] { response, dispatch }
            .Where(plan => plan.Profit(rates) >= response.Profit(rates) - NearBest * Math.Abs(response.Profit(rates)))
            .Select(plan => plan.Pollution).Concat(ends).ToList();
        var cleanest = new[] { await highPoint, dispatch }.Where(DesignProblem.Serves).MinBy(plan => plan.Pollution)!;
        var design = new Design(
            search.Method,
            result.Evaluations,
            problem.Baseline.Answer.Bounding(),
            response.Answer.Bounding(),
            cleanest.Answer.PlanId!,
            await PollutionCertificate(await highPoint),
            new PollutionRange(nearBest.Min(), nearBest.Max()),
            TradeOff(result.Trials),
            [.. result.Trials.Concat(finalists).Select(ForecastOf)]);
        return (problem.Levers.SchemeOf(rates), response.Answer.Bounding(dispatch.Answer), design);
    }

    /// <returns>The price on pollution for green dispatch, and the least and most pollution among near-best plans.</returns>
    private async Task<(double GreenPrice, double[] Ends)> Measure(double[] rates)
    {
        var (cleaner, dirtier) = await NearOptimalFrontier.Around(rates, problem, timetable);
        var ends = await Task.WhenAll(cleaner.Losing(NearBest), dirtier.Losing(NearBest));
        return (await GreenDispatch.PriceFrom(cleaner, problem.Settings), [.. ends.Select(end => end.Pollution)]);
    }

    /// <summary>The first finalist that whole trucks show to be cleaner than the baseline and within the budget, or else the market fee.</summary>
    private async Task<Trial> Confirm(SearchResult result, int decimals)
    {
        var forecast = result.Best;
        for (var attempt = 0; attempt < Finalists && forecast?.Rates.Any(rate => rate != 0) == true; attempt++)
        {
            await tell($"Planning whole trucks under a scheme forecast to pollute {forecast.Pollution:N0}...");
            var rates = forecast.Rates;
            var trial = new Trial(rates, await problem.Ask(rates, Goal.MostProfit, Precision.WholeTrucks, timetable.After(0.5)));
            finalists.Add(trial);

            // If the baseline's own plan earns more under the scheme, the carrier has no reason to change.
            var works = trial.Pollution < problem.Baseline.Pollution * (1 - 1e-9) && trial.Reaction.Profit(rates) >= problem.Baseline.Profit(rates);
            if (works && problem.Allows(trial))
            {
                return trial;
            }

            // A day too tight to plan again under one scheme is as tight under the next.
            forecast = TimeBudget.HasPassed(timetable.After(1)) || !DesignProblem.Serves(trial.Reaction) ? null
                : works && trial.Subsidy > problem.Budget
                    ? forecast with { Rates = problem.Levers.Round(rates.Select(rate => rate * 0.99 * problem.Budget / trial.Subsidy), decimals) }
                    : result.Trials.Where(other => problem.Allows(other) && other.Pollution > forecast.Pollution).MinBy(other => other.Pollution);
        }

        return new Trial(market, problem.Baseline);
    }

    /// <summary>A plan that falls short is bounded only against plans that serve as much at each site, so the relaxation is asked instead.</summary>
    private async Task<string> PollutionCertificate(CarrierResponse highPoint)
    {
        var proof = DesignProblem.Serves(highPoint)
            ? highPoint
            : await problem.Ask(market, Goal.LeastPollution, Precision.Relaxed, timetable.After(1));
        return proof.Answer.CertificateId!;
    }

    private List<Forecast> TradeOff(IReadOnlyList<Trial> trials)
    {
        var atMarket = trials.FirstOrDefault(trial => trial.Rates.SequenceEqual(market)) ?? new Trial(market, problem.Baseline);
        List<Forecast> curve = [];
        foreach (var trial in trials.Where(trial => DesignProblem.Serves(trial.Reaction)).Prepend(atMarket)
            .OrderBy(trial => trial.Subsidy).ThenBy(trial => trial.Pollution))
        {
            if (curve.Count == 0 || trial.Pollution < curve[^1].Pollution * (1 - 1e-3))
            {
                curve.Add(ForecastOf(trial));
            }
        }

        return curve;
    }

    private Forecast ForecastOf(Trial trial) => new(trial.Subsidy, trial.Pollution, keep(problem.Levers.SchemeOf(trial.Rates)));
}
