using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement.Holds;

/// <summary>Rules that can be checked on one ticket alone. Each returns the evidence against it, or null.</summary>
internal static class LoadRules
{
    private const decimal LeastShareOfPayload = 0.25m;

    public static string? UnknownTruck(TicketEntry entry, DayEvidence _) =>
        entry is { Fleet: null, Ticket.Truck: not "" } ? $"The truck {entry.Ticket.Truck} is in no fleet." : null;

    public static string? WrongRoute(TicketEntry entry, DayEvidence day) =>
        entry.Ticket.From is not { } id || day.Terms.Sites[id] is not { } from ? null
        : !LegRules.IsLoadedLeg(from.Kind, day.Terms.Sites[entry.Ticket.Site].Kind) ? $"No load may go from {id} to {entry.Ticket.Site}."
        : from.Carrier is { } owner && owner != entry.Carrier ? $"The site {id} gives its loads to another carrier."
        : null;

    /// <summary>
    /// A weighbridge has its own words for materials. One that the city does not know says nothing against the origin or the fleet.
    /// </summary>
    public static string? WrongMaterial(TicketEntry entry, DayEvidence day)
    {
        var (ticket, terms) = (entry.Ticket, day.Terms);
        var (material, carries) = (ticket.Material!, terms.Fleets[entry.Fleet!].Carries);
        return !terms.Takes(terms.Sites[ticket.Site], material) ? $"The site {ticket.Site} does not take {material}."
            : !terms.Pricer.Knows(material) ? null
            : ticket.From is { } from && terms.DemandAt.Contains(from)
                && terms.DemandAt[from].All(row => row.Material != material && row.Material != Demand.DefaultMaterial)
                ? $"The site {from} has no {material} to send on this date."
            : carries.Count > 0 && !carries.Contains(material) ? $"The fleet {entry.Fleet} does not carry {material}."
            : null;
    }

    public static string? Overweight(TicketEntry entry, DayEvidence day) =>
        entry.Ticket.Load() > day.PayloadOf(entry) * (1 + (decimal)day.Terms.Day.Settings.OverloadTolerance) ? Weights(entry, day) : null;

    /// <summary>A bonus is paid by the load, so an almost empty truck would earn it too.</summary>
    public static string? Underweight(TicketEntry entry, DayEvidence day)
    {
        var (load, least) = (entry.Ticket.Load(), LeastShareOfPayload * day.PayloadOf(entry));
        if (load >= least)
        {
            return null;
        }

        var asked = entry.Origin() is { } origin ? day.Terms.DemandAt[origin].Concat(day.Terms.DemandAt[entry.Ticket.Site]) : day.Terms.Day.Demand;
        var most = least * (1 + (decimal)day.Terms.Day.Settings.DemandTolerance);
        return asked.Any(row => (decimal)row.Tonnes <= most && load >= LeastShareOfPayload * (decimal)row.Tonnes && row.Tonnes > 0)
            ? null
            : Weights(entry, day);
    }

    private static string Weights(TicketEntry entry, DayEvidence day) =>
        $"The load is {entry.Ticket.Load():0.###} t, and the truck's payload is {day.PayloadOf(entry):0.###} t.";
}
