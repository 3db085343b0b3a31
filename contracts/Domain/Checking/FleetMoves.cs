using System.Runtime.CompilerServices;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Every pair of sites between which one fleet may drive, with what the drive takes and is worth at each departure. Sites are numbered
/// as the scenario lists them. Nothing here depends on a certificate's prices.
/// </summary>
internal sealed class FleetMoves
{
    // By move, a drive for each material that it may carry, and its value without traffic.
    private readonly List<(Drive Drive, double Value)[]> choices = [];

    public FleetMoves(ScenarioFacts facts, Fleet fleet, Func<Drive, double> value)
    {
        var sites = facts.Scenario.Sites;
        var materials = facts.Scenario.Materials().Where(material => FleetRules.Carries(fleet, material)).ToList();
        var handled = sites.Select(site => materials.FindAll(material => facts.Handles(site, material))).ToArray();
        var usable = sites.Select(site => site.Kind switch
        {
            SiteKind.Depot => site.Id == fleet.Depot,
            SiteKind.Charger => BatteryRule.HasBattery(fleet),
            _ => true,
        }).ToArray();

        List<int> destinations = [];
        FirstFrom = new int[sites.Count + 1];
        for (var from = 0; from < sites.Count; from++)
        {
            for (var to = 0; to < sites.Count && usable[from]; to++)
            {
                if (usable[to] && Drives(from, to) is { Count: > 0 } drives)
                {
                    choices.Add([.. drives.Select(drive => (drive, value(drive)))]);
                    destinations.Add(to);
                }
            }

            FirstFrom[from + 1] = destinations.Count;
        }

        To = [.. destinations];
        Kwh = [.. choices.Select(move => BatteryRule.KwhUsed(move[0].Drive))];
        (Intervals, TrafficValue) = (new int[facts.Settings.Horizon() + 1][], new double[facts.Settings.Horizon() + 1][]);
        Array.Fill(Intervals, [.. choices.Select(move => move[0].Drive.Travel.Intervals)]);
        Array.Fill(TrafficValue, new double[To.Length]);
        if (facts.Settings.Traffic.Count > 0)
        {
            AddTraffic(facts, value);
        }

        List<Drive>? Drives(int from, int to)
        {
            var (origin, destination) = (sites[from], sites[to]);
            var isLoaded = LegRules.IsLoadedLeg(origin.Kind, destination.Kind);
            if (!(isLoaded ? FleetRules.MayLoad(fleet, origin) : LegRules.IsEmptyLeg(origin.Kind, destination.Kind))
                || facts.RoadBetween(origin.Id, destination.Id) is not { } road)
            {
                return null;
            }

            return isLoaded ? handled[from].FindAll(handled[to].Contains).ConvertAll(Carrying) : [Carrying(null)];

            Drive Carrying(string? material) => new(
                new Order("", fleet.Id, 0, origin.Id, destination.Id, default, default, material, 0),
                fleet, origin, destination, road, facts.Travel.WithoutTraffic(road));
        }
    }

    /// <summary>By site, its first move. Its moves end where the next site's begin.</summary>
    public int[] FirstFrom { get; }

    /// <summary>By move, the site at which it ends.</summary>
    public int[] To { get; }

    /// <summary>By move, the charge that it uses.</summary>
    public double[] Kwh { get; }

    /// <summary>By departure and move, the driving time.</summary>
    public int[][] Intervals { get; }

    /// <summary>By departure and move, how traffic changes its value. That is the same for every material.</summary>
    public double[][] TrafficValue { get; }

    /// <summary>By move, its value without traffic and with the best material, less the tonnage prices on that load.</summary>
    public double[] NetValues(PricedQuotas quotas)
    {
        var values = new double[To.Length];
        for (var move = 0; move < values.Length; move++)
        {
            values[move] = double.NegativeInfinity;
            foreach (var (drive, value) in choices[move])
            {
                values[move] = Math.Max(values[move], value - quotas.PriceOf(drive));
            }
        }

        return values;
    }

    /// <summary>A move is priced again only where its travel differs from the departure before, and equal departures share their arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTraffic(ScenarioFacts facts, Func<Drive, double> value)
    {
        var (roads, travels) = (new Road[To.Length], new Travel[To.Length]);
        for (var move = 0; move < To.Length; move++)
        {
            (roads[move], travels[move]) = (choices[move][0].Drive.Road!.Value, choices[move][0].Drive.Travel);
        }

        var (intervals, changes, travelTimes) = (Intervals[0], TrafficValue[0], facts.Travel);
        for (var time = 0; time < Intervals.Length; time++)
        {
            var (minute, isShared) = (time * facts.Settings.IntervalMinutes, true);
            for (var move = 0; move < roads.Length; move++)
            {
                var travel = travelTimes.At(roads[move], minute);
                if (travel == travels[move])
                {
                    continue;
                }

                if (isShared)
                {
                    (intervals, changes, isShared) = ((int[])intervals.Clone(), (double[])changes.Clone(), false);
                }

                var (drive, free) = choices[move][0];
                (travels[move], intervals[move], changes[move]) = (travel, travel.Intervals, value(drive with { Travel = travel }) - free);
            }

            (Intervals[time], TrafficValue[time]) = (intervals, changes);
        }
    }
}
