using System.Runtime.CompilerServices;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>How long a road takes at each departure. In traffic, a minute on the clock covers 1 / factor of a minute of its free time.</summary>
internal sealed class TravelTimes
{
    private readonly Settings settings;
    private readonly (double From, double Until, double Factor)[] slowdowns;

    // By minute of the shift: the traffic factor, and the minute at which it next changes. Both are empty on a day without traffic.
    private readonly double[] factors = [];
    private readonly int[] nextChange = [];
    private readonly double freeMinutesPerCycle;

    public TravelTimes(ScenarioFacts facts)
    {
        settings = facts.Settings;
        slowdowns =
        [
            .. from change in facts.Scenario.Replan?.Disruptions ?? []
               where change.Kind == DisruptionKind.Slowdown
               select (facts.MinuteAt(change.From), facts.MinuteAt(change.Until ?? DateTimeOffset.MaxValue), change.Factor ?? 1),
        ];
        if (settings.Traffic.Count == 0)
        {
            return;
        }

        (factors, nextChange) = (new double[ShiftClock.Length], new int[ShiftClock.Length]);
        for (var minute = ShiftClock.Length - 1; minute >= 0; minute--)
        {
            var largest = 0.0;
            foreach (var period in settings.Traffic)
            {
                largest = facts.Clock.IsWithin(period.Between, minute) ? Math.Max(largest, period.Factor) : largest;
            }

            factors[minute] = largest > 0 ? largest : 1;
            nextChange[minute] = minute + 1 < ShiftClock.Length && factors[minute + 1] == factors[minute] ? nextChange[minute + 1] : minute + 1;
            freeMinutesPerCycle += 1 / factors[minute];
        }
    }

    public Travel WithoutTraffic(Road road) => new(
        Intervals(FreeMinutes(road)), road is { Km: > 0, Minutes: > 0 and var minutes } ? road.Km / minutes * 60 : settings.SpeedKmh);

    /// <param name="departure">In minutes from the start of the shift.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Travel At(Road road, long departure)
    {
        var free = slowdowns.Length == 0 ? FreeMinutes(road) : FreeMinutes(road) * SlowdownAt(departure);
        var minutes = factors.Length > 0 && free > 0 && double.IsFinite(free) ? ClockMinutes(free, ShiftClock.Wrap(departure)) : free;
        return minutes == FreeMinutes(road)
            ? WithoutTraffic(road)
            : new(Intervals(minutes), road.Km > 0 ? road.Km / minutes * 60 : settings.SpeedKmh);
    }

    public double FreeMinutes(Road road) => road.Minutes ?? road.Km / settings.SpeedKmh * 60;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClockMinutes(double free, int minute)
    {
        var left = free < freeMinutesPerCycle ? free : free % freeMinutesPerCycle;
        var elapsed = Math.Round((free - left) / freeMinutesPerCycle) * ShiftClock.Length;
        while (left * factors[minute] > nextChange[minute] - minute)
        {
            var stretch = nextChange[minute] - minute;
            (left, elapsed, minute) = (left - stretch / factors[minute], elapsed + stretch, nextChange[minute] % ShiftClock.Length);
        }

        return elapsed + left * factors[minute];
    }

    private double SlowdownAt(long departure) =>
        slowdowns.Where(slow => departure >= slow.From && departure < slow.Until).Select(slow => slow.Factor).DefaultIfEmpty(1).Max();

    private int Intervals(double minutes) => Math.Max(1, (int)Math.Ceiling(minutes / settings.IntervalMinutes - 1e-9));
}

/// <summary>One journey along a road.</summary>
/// <param name="Intervals">The driving time, rounded up.</param>
/// <param name="SpeedKmh">The mean speed, before rounding.</param>
internal readonly record struct Travel(int Intervals, double SpeedKmh);
