namespace CwPipeline.Domain.Checking;

/// <summary>
/// The stages of a truck's day, in order of time. A stage is an interval and a count of breaks taken, from which the remaining breaks
/// still fit. Windows do not overlap, so an interval has at most two stages.
/// </summary>
internal sealed class BreakStages
{
    private readonly List<BreakWindow> windows = [];
    private readonly int step;
    private readonly int horizon;
    private readonly int[] stageAt;

    public BreakStages(ScenarioFacts facts)
    {
        (step, horizon) = (facts.Settings.IntervalMinutes, facts.Settings.Horizon());

        // A valid scenario loses no break here. Leaving one out can only raise the bound.
        foreach (var window in facts.PaperRules ? [] : BreakRule.Windows(facts))
        {
            if (window.Minutes > 0 && (windows.Count == 0 || windows[^1].Closes <= window.Opens))
            {
                windows.Add(window);
            }
        }

        stageAt = new int[(windows.Count + 1) * (horizon + 1)];
        List<int> times = [], taken = [];
        for (var time = 0; time <= horizon; time++)
        {
            var minute = time * step;
            var fewest = windows.FindLastIndex(window => !window.Fits(minute, double.PositiveInfinity)) + 1;
            var most = windows.TakeWhile(window => window.Fits(double.NegativeInfinity, minute)).Count();
            for (var count = 0; count <= windows.Count; count++)
            {
                var exists = count >= fewest && count <= most;
                stageAt[count * (horizon + 1) + time] = exists ? times.Count : -1;
                if (exists)
                {
                    times.Add(time);
                    taken.Add(count);
                }
            }
        }

        (Times, Taken) = (times.ToArray(), taken.ToArray());
    }

    /// <summary>By stage, its interval.</summary>
    public int[] Times { get; }

    /// <summary>By stage, how many breaks lie behind.</summary>
    public int[] Taken { get; }

    /// <summary>By interval, the stage of a truck that has taken so many breaks; -1 where there is none.</summary>
    public ReadOnlySpan<int> With(int taken) => stageAt.AsSpan(taken * (horizon + 1), horizon + 1);

    /// <summary>The first stages at which a truck can leave a stop: at once, or after each further break that its rest there can hold.</summary>
    /// <param name="restsFrom">The interval from which the driver rests. One rest may hold several breaks.</param>
    /// <param name="ready">The interval from which the truck may leave.</param>
    public int[] Departures(int taken, double restsFrom, int ready)
    {
        List<int> stages = [];
        for (var time = ready; time <= horizon; taken++)
        {
            if (With(taken)[time] is var stage and >= 0)
            {
                stages.Add(stage);
            }

            while (time <= horizon && !(taken < windows.Count && windows[taken].Fits(restsFrom * step, time * step)))
            {
                time = taken < windows.Count ? time + 1 : horizon + 1;
            }
        }

        return [.. stages];
    }
}
