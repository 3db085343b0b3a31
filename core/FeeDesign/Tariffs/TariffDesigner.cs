using CwPipeline.Core.FeeDesign.Search;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Tariffs;

/// <summary>
/// Designs one scheme for many days, or judges a given one on them. The search sees a sample of the days. The others only set the size of
/// the rebate and check the limits, so their cut is an honest forecast.
/// </summary>
internal sealed class TariffDesigner(PeriodBuilt period, IPlanningContext context)
{
    /// <summary>Each day has its own rounding error, which the mean of many does not have, so a quick plan is enough.</summary>
    private const Precision Plans = Precision.QuickWholeTrucks;

    private const int MaxDaysAtOnce = 16;
    private const int CalibrationPasses = 3;

    private readonly TimeBudget timeBudget = new(period.Request.Deadline);

    public async Task<Tariff> Run()
    {
        await context.ReportProgress($"Planning {period.Days.Count} {(period.Days.Count == 1 ? "day" : "days")} at the market fee...");
        var (days, given) = (await StartDays(), await context.Get<Scheme>(period.SchemeId));
        var levers = new LeverSet(Period.Merge([.. days.Select(day => day.Scenario)]), inUse: null);
        return period.Request.Tariff is { JudgesScheme: true }
            ? await Judge(new DesignProblem(days, levers, days[0].Scenario.Settings), given)
            : await Design(days, levers, given);
    }

    private async Task<DesignDay[]> StartDays()
    {
        var (days, deadline) = (new DesignDay[period.Days.Count], timeBudget.DeadlineAfter(0.25));
        await Parallel.ForAsync(0, days.Length, new ParallelOptions { MaxDegreeOfParallelism = MaxDaysAtOnce }, async (at, _) =>
            days[at] = await DesignDay.Start(period.Days[at].ScenarioId, period.Days[at].NetworkId, Plans, deadline, context));
        return days;
    }

    private async Task<Tariff> Judge(DesignProblem problem, Scheme scheme)
    {
        await context.ReportProgress("Planning whole trucks under the given scheme...");
        var response = await problem.AskCarrier(new CarrierQuery(scheme, Goal.MostProfit, Plans, timeBudget.DeadlineAfter(0.7)));
        return new Tariff(period.SchemeId, Tariff.Given, 0, await Prove(scheme, problem, response, response, searched: []), []);
    }

    private async Task<Tariff> Design(DesignDay[] days, LeverSet levers, Scheme inForce)
    {
        var (searched, deadline) = (SearchDays.Of(days), timeBudget.DeadlineAfter(0.2));
        var (all, sample) = (
            await DesignProblem.Create(days, levers, inForce, isTariff: true, deadline),
            await DesignProblem.Create([.. searched.Select(at => days[at])], levers, inForce, isTariff: true, deadline));

        await context.ReportProgress($"Searching for a tariff on {searched.Count} of them...");
        var search = new CutSearch(sample);
        var result = levers.Count == 0 ? new SearchResult(null, [], 0) : await search.Run(timeBudget.DeadlineAfter(0.5), context.ReportProgress);
        var before = result.Trials.FirstOrDefault(trial => trial.IsMarket)?.Pollution ?? sample.Baseline.Pollution;
        var promising = result.Trials.Where(trial => sample.IsFeasible(trial) && SchemeConfirmation.IsBeyondNoise(trial.Pollution, before)).ToList();
        var (chosen, bounds, forecast) = await new SchemeConfirmation(all, Plans, timeBudget, context.ReportProgress)
        {
            Extend = trial => Calibrate(all, trial.Rates),
        }.Run(promising.Contains(result.Best!) ? result.Best : null, promising);

        var (scheme, curve) = (levers.SchemeOf(chosen.Rates), new TradeOffCurve(sample, result.Trials, context.AddResult));
        return new Tariff(
            context.AddResult(scheme), search.Method, result.Evaluations, await Prove(scheme, all, chosen.Response, bounds, searched), curve.Points())
        {
            MarginalCost = curve.MarginalCost(forecast),
            InForceId = period.SchemeId,
        };
    }

    /// <summary>Forecasts a scheme on all the days, and mends it until its rebate and its budget fit them.</summary>
    private async Task<Trial> Calibrate(DesignProblem all, double[] rates)
    {
        await context.ReportProgress("Fitting the rebate and the budget to all the days...");
        for (var pass = 1; ; pass++)
        {
            var response = await all.AskCarrier(rates, Goal.MostProfit, all.SearchPrecision, timeBudget.DeadlineAfter(0.2));
            var rebated = all.Floors!.EvenRebate(rates, [response], allowance: double.PositiveInfinity);
            var share = response.Subsidy(rebated) > all.Budget ? Math.Sqrt(0.97 * all.Budget / response.Subsidy(rebated)) : 1;
            if (pass == CalibrationPasses || !DesignProblem.MeetsDemand(response) || (share == 1 && all.Floors.DifferOnlyInRebate(rates, rebated)))
            {
                return new Trial(all.Floors.DifferOnlyInRebate(rates, rebated) ? rebated : rates, response);
            }

            rates = all.Levers.Round(rebated.Select(rate => share * rate));
        }
    }

    private async Task<List<TariffDay>> Prove(Scheme scheme, DesignProblem all, CarrierResponse response, CarrierResponse bounds, List<int> searched)
    {
        await context.ReportProgress("Proving what any scheme could do...");
        var frontier = await FrontierCertificates.For(all, response.Pollution, timeBudget.DeadlineAfter(1));
        var gains = await RelaxedGains.Of(scheme, all, timeBudget.DeadlineAfter(1));
        return
        [
            .. period.Days.Select((day, at) => new TariffDay(
                day.ScenarioId, day.RoadsId, IsHeldOut: !searched.Contains(at), all.Days[at].Baseline.PlanId!,
                bounds.Answers[at].Bounding(response.Answers[at]), frontier[at], gains[at])),
        ];
    }
}
