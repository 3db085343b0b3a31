using CwPipeline.Messages;

namespace CwPipeline.SubsidyDesigner.Search;

/// <summary>
/// Asks what the carrier would do if it paid for its pollution, and moves each rate towards the usage of that cleaner plan.
/// The difference in usage is the gradient of pollution in the rates, smoothed by the price.
/// </summary>
internal sealed class GradientSearch(Levers levers, ICarrier carrier, DateTimeOffset? deadline)
{
    private const int Steps = 10;

    public List<Trial> Trials { get; } = [];

    public int Evaluations { get; private set; }

    public async Task<Trial> Run(double moneyPerPollution)
    {
        var starts = new[] { (0.0, 0.0), (0.7, 0.0), (1.0, 0.2), (0.0, 0.3), (0.7, 0.5) }.Select(start =>
            levers.All.Select(lever => !lever.IsElectric ? 0 : lever.Most * (lever.IsBonus ? start.Item2 : start.Item1)));
        await Task.WhenAll(starts.Select(Try)).ContinueWith(tried => Trials.AddRange(tried.Result), TaskScheduler.Default);
        for (var (step, reach) = (0, 0.4); step < Steps && !Timetable.HasPassed(deadline); step++)
        {
            var best = Best();
            var cleaner = await Ask(best.Rates, new Goal(1, 0.2 * reach * moneyPerPollution));
            var slope = cleaner.Usage.Zip(best.Reaction.Usage, (wanted, used) => wanted - used).ToArray();
            var steepest = Math.Max(1e-9, slope.Select(Math.Abs).DefaultIfEmpty().Max());
            Trials.AddRange(await Task.WhenAll(new[] { reach, reach / 3 }.Select(length =>
                Try(best.Rates.Select((rate, at) => rate + length * levers.All[at].Span * slope[at] / steepest)))));
            reach *= Best() == best ? 0.6 : 1;
        }

        return Best();
    }

    private Trial Best() => Trials.OrderBy(trial => trial.Subsidy > levers.Settings.MaxSubsidy).ThenBy(trial => trial.Pollution).First();

    private async Task<Trial> Try(IEnumerable<double> wanted)
    {
        var rates = levers.Round(wanted, 2);
        return new Trial(rates, await Ask(rates, Goal.MostProfit));
    }

    private async Task<Reaction> Ask(double[] rates, Goal goal)
    {
        Evaluations++;
        return new Reaction(await carrier.Ask(new Question(levers.SchemeOf(rates), goal, Precision.Relaxed, deadline)), levers);
    }
}
