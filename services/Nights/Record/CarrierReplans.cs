using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;

namespace CwPipeline.Nights.Record;

/// <summary>What one carrier may ask of a replan: to take its own broken trucks out, from now. The rest is the city's to decide.</summary>
internal static class CarrierReplans
{
    /// <summary>Builds a new request, so that a kind of disruption which is added later cannot pass unnoticed.</summary>
    public static ReplanRequest Allow(ReplanRequest request, string carrier, IssuedOrders issued)
    {
        var (day, orders) = (issued.Day, issued.Orders);
        if (request is { Closures: [_, ..] } or { Tonnages: [_, ..] } or { Bans: [_, ..] } or { Slowdowns: [_, ..] } or { Delays: [_, ..] }
            or { Pins: [_, ..] } or { Withdrawn: [_, ..] } or { Move: not null } or { Swap: not null } or { EveryTruck: true }
            || request.Breakdowns?.Contains(null) == true)
        {
            throw OnlyBreakdowns();
        }

        // Another carrier's truck gets the same answer as one that does not exist, and spelling hints name only its own.
        var roster = new TruckRoster(day, orders, day.Replan?.Disruptions ?? []);
        var fleets = day.Fleets.Where(fleet => fleet.Carrier == carrier).Select(fleet => fleet.Id).ToHashSet();
        var own = new NameIndex(roster.Names.All.Where(truck => fleets.Contains(roster.FleetOf(truck))));
        return new ReplanRequest(request.At, [.. (request.Breakdowns ?? []).Select(breakdown => breakdown with { Truck = Own(breakdown.Truck) })]);

        string Own(string truck) =>
            own.Find(truck) ?? throw new ForbiddenException($"{carrier} has no truck {InputText.Quote(truck)}{own.Hint(truck)}");
    }

    /// <summary>Another carrier's late truck would get new orders if its position were taken in.</summary>
    public static List<DriverLog> Own(List<DriverLog> logs, string carrier, IssuedOrders issued)
    {
        var fleets = issued.Day.Fleets.Where(fleet => fleet.Carrier == carrier).Select(fleet => fleet.Id).ToHashSet();
        return logs.FindAll(log => log.Tour.Any(order => fleets.Contains(order.Fleet)));
    }

    /// <summary>It must add a breakdown. A replan from far ahead would take every carrier's legs until then as driven.</summary>
    public static void Check(List<Fact> added, DateTimeOffset at, Scenario day, DateTimeOffset now)
    {
        if (added.Count == 0)
        {
            throw OnlyBreakdowns();
        }

        var latest = new[] { now, day.ShiftStart() }.Max().AddMinutes(day.Settings.IntervalMinutes);
        if (at > latest && at != day.Replan?.At)
        {
            throw new ForbiddenException("a carrier may replan from at most one interval after now, or after the start of the shift");
        }
    }

    private static ForbiddenException OnlyBreakdowns() => new("a carrier may report only breakdowns of its own trucks");
}
