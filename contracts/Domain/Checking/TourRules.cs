using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules on the sequence of one truck's legs. Each returns one message per violation.</summary>
internal static class TourRules
{
    public static IEnumerable<string> LegNumbers(ResolvedDay day) =>
        from step in day.Connections
        where step.Before.Order.Leg == step.After.Order.Leg
        select $"{step.After} is listed twice";

    public static IEnumerable<string> OneFleet(ResolvedDay day) =>
        from step in day.Connections
        where step.Before.Fleet.Id != step.After.Fleet.Id
        select $"{step.After} changes fleet from {step.Before.Fleet.Id} to {step.After.Fleet.Id}";

    public static IEnumerable<string> StartsAtDepot(ResolvedDay day) =>
        from tour in day.Tours
        let first = tour[0]
        where first.From.Id != first.Fleet.Depot
        select $"{first} starts the day at {first.From.Id}, not at {first.Fleet.Depot}";

    public static IEnumerable<string> EndsAtDepot(ResolvedDay day) =>
        from tour in day.Tours
        let last = tour[^1]
        where last.To.Id != last.Fleet.Depot && !ReplanRules.MayStayOut(day.Facts, tour)
        select $"{last} ends the day at {last.To.Id}, not at {last.Fleet.Depot}";

    public static IEnumerable<string> OneTour(ResolvedDay day) =>
        from step in day.Connections
        where step.Before.To.Kind == SiteKind.Depot
        select $"{step.Before} goes to a depot in mid-shift";

    public static IEnumerable<string> ContinuousRoute(ResolvedDay day) =>
        from step in day.Connections
        where step.Before.To.Id != step.After.From.Id
        select $"{step.After} starts at {step.After.From.Id}, but the truck is at {step.Before.To.Id}";

    public static IEnumerable<string> ServiceTime(ResolvedDay day) =>
        from step in day.Connections
        where !step.After.HasLeft && MinutesAtSite(step) < day.Facts.ServiceMinutes(step.Before.To)
        select $"{step.After} leaves before its service at {step.Before.To.Id} is over";

    public static IEnumerable<string> NoWaiting(ResolvedDay day) =>
        from step in day.Connections
        where day.Facts.PaperRules && !step.Before.HasLeft && MinutesAtSite(step) > day.Facts.ServiceMinutes(step.Before.To)
        select $"{step.After} waits at {step.Before.To.Id}, which the paper's rules forbid";

    private static double MinutesAtSite((Drive Before, Drive After) step) =>
        (step.After.Order.Depart - step.Before.Order.Arrive).TotalMinutes;
}
