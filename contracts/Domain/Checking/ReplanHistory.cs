using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>What a replan says has happened so far. All of it is empty on an ordinary day.</summary>
internal sealed class ReplanHistory
{
    private readonly Dictionary<string, TruckProgress> current;
    private readonly ILookup<(string Truck, int Leg), TruckProgress> byLeg;
    private readonly ILookup<string, TruckProgress> byTruck;
    private readonly Dictionary<string, DateTimeOffset> breakdowns;

    public ReplanHistory(Replan? replan)
    {
        var progress = replan?.Progress ?? [];
        (current, breakdowns) = (replan?.CurrentProgress() ?? [], replan?.Breakdowns() ?? []);
        (byLeg, byTruck) = (progress.ToLookup(entry => (entry.Truck, entry.LastLeg)), progress.ToLookup(entry => entry.Truck));
        var begun = (replan?.Earlier.Orders ?? []).Where(order => current.TryGetValue(order.Truck, out var known)
            ? order.Leg <= known.LastLeg
            : order.Depart < replan!.At && !IsBrokenAt(order.Truck, order.Depart)).ToLookup(IsTurnedAway);
        (Begun, TurnedAway) = ([.. begun[false]], begun[true].DistinctBy(order => order.Truck).ToDictionary(order => order.Truck));
    }

    /// <summary>The earlier orders that had begun: by their truck's progress if that is known, and otherwise by the clock.</summary>
    public HashSet<Order> Begun { get; }

    /// <summary>By truck, the load under way that this replan must take elsewhere. It is not among <see cref="Begun"/>.</summary>
    public Dictionary<string, Order> TurnedAway { get; }

    public bool IsBroken(string truck) => breakdowns.ContainsKey(truck);

    /// <summary>Whether a leg that leaves at this time comes too late for its truck.</summary>
    public bool IsBrokenAt(string truck, DateTimeOffset time) => breakdowns.TryGetValue(truck, out var since) && time >= since;

    /// <summary>The first time at which a truck that is held up can go on.</summary>
    public DateTimeOffset? ReadyAt(string truck) => current.GetValueOrDefault(truck)?.ReadyAt;

    /// <summary>Whether the truck's place is known from more than the clock.</summary>
    public bool HasProgress(string truck) => current.ContainsKey(truck);

    /// <summary>What the last replan that found the truck on this leg knew of it.</summary>
    public TruckProgress? LatestOf(Order order) => byLeg[(order.Truck, order.Leg)].LastOrDefault();

    /// <summary>Until when the driver was still at work after this leg, if the truck was late.</summary>
    public DateTimeOffset? LateUntil(Order order) => byLeg[(order.Truck, order.Leg)].Where(entry => entry.IsLate).Max(entry => entry.ReadyAt);

    /// <summary>The sites that turned the truck away on this leg, in order.</summary>
    public string[] GatesOf(Order order) =>
        byLeg.Count == 0 ? [] : [.. byLeg[(order.Truck, order.Leg)].Select(entry => entry.TurnedAwayFrom).OfType<string>()];

    /// <summary>Whether the order is the load that was turned away, with another end.</summary>
    public bool IsRedirected(Order order) => TurnedAway.TryGetValue(order.Truck, out var load)
        && (load.Leg, load.Fleet, load.From, load.Depart) == (order.Leg, order.Fleet, order.From, order.Depart)
        && (order.Material ?? load.Material) == load.Material;

    public bool HadLeft(Order order, DateTimeOffset time) =>
        order.Depart < time || byTruck[order.Truck].Any(progress => progress.PlannedAt <= time && order.Leg <= progress.LastLeg);

    private bool IsTurnedAway(Order order) =>
        order.Tonnes > 0 && current.GetValueOrDefault(order.Truck) is { TurnedAwayFrom: not null } known && known.LastLeg == order.Leg;
}
