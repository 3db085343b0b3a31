using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// A load that is turned away goes on from that gate. Where no road is known from the gate to its new end, it goes by way of the site
/// where it was loaded.
/// </summary>
internal static class DiversionRule
{
    /// <summary>There must be a time to leave the gate at which the truck meets no ban, and arrives when its order says.</summary>
    public static IEnumerable<string> Violations(ResolvedDay day) =>
        from drive in day.Drives
        where drive is { IsRedirected: true, Road: not null } && !CanGoOn(day.Facts, drive)
        select $"{drive} is turned away at {drive.Gates[^1]}, and cannot get from there to {drive.To.Id} " +
            $"by {day.Facts.Local(drive.Order.Arrive):HH:mm}";

    /// <summary>The whole way of a leg that passes these gates, as one road. Null if a part of it has none.</summary>
    public static Road? WholeRoad(ScenarioFacts facts, string from, string[] gates, string to)
    {
        string[] stops = [from, .. gates, to];
        var parts = stops.Zip(stops.Skip(1), (start, end) => Roads(facts, start, end, from)).ToList();
        var roads = parts.SelectMany(part => part ?? []).ToList();
        return parts.Contains(null) ? null : new Road(from, to, roads.Sum(road => road.Km), roads.Sum(facts.Travel.FreeMinutes));
    }

    private static Road[]? Roads(ScenarioFacts facts, string gate, string to, string origin) => gate == to ? []
        : facts.RoadBetween(gate, to) is { } direct ? [direct]
        : (facts.RoadBetween(gate, origin), facts.RoadBetween(origin, to)) is ({ } back, { } onward) ? [back, onward]
        : null;

    private static bool CanGoOn(ScenarioFacts facts, Drive drive)
    {
        var (step, roads) = (facts.Settings.IntervalMinutes, Roads(facts, drive.Gates[^1], drive.To.Id, drive.From.Id)!);
        var ready = facts.MinuteAt(facts.History.ReadyAt(drive.Order.Truck) ?? facts.History.TurnedAway[drive.Order.Truck].Arrive);
        var due = Math.Min(facts.MinuteAt(drive.Order.Arrive), ready + ShiftClock.Length);
        for (var leaves = (long)Math.Ceiling(ready); leaves <= due; leaves += step)
        {
            if (Arrival(leaves) <= due)
            {
                return true;
            }
        }

        return false;

        long? Arrival(long time)
        {
            foreach (var road in roads)
            {
                var arrive = time + (long)facts.Travel.At(road, time).Intervals * step;
                if (facts.Bans.Against(drive.Fleet, facts.Sites[road.From], facts.Sites[road.To], time, arrive) is not null)
                {
                    return null;
                }

                time = arrive;
            }

            return time;
        }
    }
}
