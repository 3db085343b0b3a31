using CwPipeline.Core.Inputs;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>One half-hour of the day.</summary>
/// <param name="Trips">The trips that lie mostly in it, on roads that were also timed at other times.</param>
/// <param name="Factor">Null if they are too few.</param>
internal sealed record TrafficSlot(OpenWindow Between, int Trips, int Roads, double? Factor);

/// <summary>
/// Estimates how much longer driving takes in each half-hour, by median polish. A trip is compared only with trips on its own road at
/// other times, so a slow road that is used only in the morning is not taken for a rush hour.
/// </summary>
internal sealed class TrafficEstimate
{
    public const int EnoughTrips = 10;

    private const int SlotMinutes = 30;
    private const int SlotCount = DailyWindows.MinutesPerDay / SlotMinutes;
    private const int Rounds = 40;

    /// <summary>How many trips at other times a road needs, to be compared with.</summary>
    private const int EnoughOthers = 2;

    /// <summary>Factors that differ by less are taken as equal, since trips vary that much by chance.</summary>
    private const double Noise = 0.1;

    public TrafficEstimate(IEnumerable<IEnumerable<Trip>> tripsByRoad, TimeZoneInfo zone)
    {
        var roads = tripsByRoad.Select(trips => trips.Where(trip => trip.Minutes > 0).Select(trip => new Sample(trip, zone)).ToList())
            .Where(trips => trips.Count > EnoughOthers).ToList();
        var factors = Enumerable.Repeat(1.0, SlotCount).ToArray();
        List<Comparison> comparisons = [];
        for (var round = 0; round < Rounds; round++)
        {
            comparisons = [.. roads.SelectMany((trips, road) => Compare(trips, road, factors))];
            var bySlot =
                from each in comparisons
                from slice in each.Trip.Slices
                group (each.Ratio, Share: slice.Minutes / each.Trip.Minutes) by slice.Slot;
            foreach (var slot in bySlot)
            {
                // Only half the correction, since the slots that it was compared with move too.
                factors[slot.Key] = Math.Clamp(factors[slot.Key] * Math.Sqrt(WeightedMedian(slot)), 0.1, 10);
            }
        }

        // Only ratios were fitted. Free flow is the lower quartile and not the least, which chance would pick.
        var slots = comparisons.GroupBy(each => each.Trip.Slot).OrderBy(slot => slot.Key).ToList();
        var known = slots.Where(slot => slot.Count() >= EnoughTrips).Select(slot => factors[slot.Key]).Order().ToList();
        Slots = slots.ConvertAll(slot => new TrafficSlot(
            new OpenWindow(slot.Key * SlotMinutes, (slot.Key + 1) * SlotMinutes),
            slot.Count(),
            slot.DistinctBy(each => each.Road).Count(),
            slot.Count() < EnoughTrips || known.Count < 2
                ? null
                : Math.Round(Math.Clamp(factors[slot.Key] / known[(known.Count - 1) / 4], 1, InputLimits.TrafficFactor), 2)));
    }

    public IReadOnlyList<TrafficSlot> Slots { get; }

    /// <summary>The slow half-hours, joined where they follow each other with like factors. Factors are rounded to 0.05.</summary>
    public List<TrafficPeriod> Periods()
    {
        List<List<TrafficSlot>> runs = [];
        foreach (var slot in Slots.Where(slot => slot.Factor >= 1 + Noise))
        {
            if (runs is [.., var run] && run[^1].Between.Closes == slot.Between.Opens && Math.Abs(slot.Factor!.Value - FactorOf(run)) < Noise)
            {
                run.Add(slot);
            }
            else
            {
                runs.Add([slot]);
            }
        }

        return runs.ConvertAll(run => new TrafficPeriod(new(run[0].Between.Opens, run[^1].Between.Closes), Math.Round(FactorOf(run) * 20) / 20));

        static double FactorOf(List<TrafficSlot> run) => WeightedMedian(run.Select(slot => (slot.Factor!.Value, (double)slot.Trips)));
    }

    /// <summary>Each trip's free-flow time under these factors, over the median of its road's trips in other slots.</summary>
    private static IEnumerable<Comparison> Compare(List<Sample> trips, int road, double[] factors)
    {
        var sorted = trips.Select(trip => (Trip: trip, Free: trip.Slices.Sum(slice => slice.Minutes / factors[slice.Slot])))
            .OrderBy(each => each.Free).ToList();
        return from slot in sorted.GroupBy(each => each.Trip.Slot)
               let others = sorted.FindAll(each => each.Trip.Slot != slot.Key)
               where others.Count >= EnoughOthers
               let usual = (others[(others.Count - 1) / 2].Free + others[others.Count / 2].Free) / 2
               from each in slot
               select new Comparison(each.Trip, road, each.Free / usual);
    }

    private static double WeightedMedian(IEnumerable<(double Value, double Weight)> values)
    {
        var sorted = values.OrderBy(each => each.Value).ToList();
        var left = sorted.Sum(each => each.Weight) / 2;
        return sorted.First(each => (left -= each.Weight) <= 0).Value;
    }

    private readonly record struct Comparison(Sample Trip, int Road, double Ratio);

    private sealed class Sample
    {
        public Sample(Trip trip, TimeZoneInfo zone)
        {
            (Minutes, Slices) = (trip.Minutes, [.. FreeFlow.Slices(trip, zone, SlotMinutes)]);
            Slot = Slices.MaxBy(slice => slice.Minutes).Slot;
        }

        public double Minutes { get; }

        public (int Slot, double Minutes)[] Slices { get; }

        /// <summary>The slot that holds most of it.</summary>
        public int Slot { get; }
    }
}
