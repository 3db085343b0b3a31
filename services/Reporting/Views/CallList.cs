using CwPipeline.Core.Replanning;

namespace CwPipeline.Reporting.Views;

/// <summary>A driver who must be told of a replan.</summary>
/// <param name="Change">Null if the orders are as they were, but leave the truck stranded.</param>
/// <param name="By">When the old and the new orders part.</param>
internal sealed record DriverCall(string Truck, string? Driver, string? Phone, ChangeKind? Change, DateTimeOffset By)
{
    /// <summary>Whether the truck is on the road with a load that its site does not take.</summary>
    public bool IsTurnedAway { get; init; }

    /// <summary>Where that load goes instead. Null if no site can take it.</summary>
    public string? DivertedTo { get; init; }

    public string? StrandedAt { get; init; }

    public bool IsBroken { get; init; }
}

internal static class CallList
{
    /// <summary>The most urgent first. Empty unless the day is a replan.</summary>
    public static List<DriverCall> Of(DispatchSchedule schedule)
    {
        var (day, trucks) = (schedule.Day, schedule.Trucks.ToDictionary(truck => truck.Truck));
        var stranded = schedule.Trucks.Where(truck => truck is { StrandedAt: not null, Change: null });
        return
        [
            .. from change in day.Changes
               let truck = trucks[change.Truck]
               select CallTo(truck, change.FromTime) with
               {
                   IsTurnedAway = change.IsDiverted,
                   DivertedTo = change.IsDiverted ? truck.Legs.FirstOrDefault(leg => leg.Leg == change.FromLeg && leg.Tonnes > 0)?.To : null,
               },
            .. stranded.Select(truck => CallTo(truck, day.Scenario.Replan!.At)),
        ];

        DriverCall CallTo(TruckDay truck, DateTimeOffset by) =>
            new(truck.Truck, truck.Driver, truck.Phone, truck.Change, day.Local(by))
            {
                StrandedAt = truck.StrandedAt,
                IsBroken = truck.BrokeDownAt is not null,
            };
    }
}
