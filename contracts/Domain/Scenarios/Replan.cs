using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Scenarios;

/// <summary>What is needed to plan a day again in mid-shift: the orders so far, and what has disrupted them.</summary>
/// <param name="Earlier">The orders that trucks have followed so far.</param>
/// <param name="At">When the new orders take effect. Legs that had begun by then stay as they are.</param>
/// <param name="Disruptions">All of the day's disruptions, including those of earlier replans.</param>
public sealed record Replan(Plan Earlier, DateTimeOffset At, IReadOnlyList<Disruption> Disruptions)
{
    /// <summary>Demand that the earlier orders already left unserved. No truck's orders are changed just to serve it.</summary>
    public IReadOnlyList<Shortfall> Excused { get; init; } = [];

    /// <summary>True to replan all trucks for the most profit; false to change as few trucks' orders as possible.</summary>
    public bool FreesEveryTruck { get; init; }

    /// <summary>If set, only this carrier's trucks may be sent out or freed to take new orders.</summary>
    public string? Carrier { get; init; }

    /// <summary>
    /// The trucks that were not where their orders put them, at this replan and at earlier ones, oldest first. Any other truck has begun
    /// the legs that were to depart before <see cref="At"/>.
    /// </summary>
    public IReadOnlyList<TruckProgress> Progress { get => field ?? []; init; }

    /// <summary>Whether a load under way to a closed site must go elsewhere. False in a decision of release 0.2.0, which let it unload.</summary>
    public bool DivertsLoads { get; init; }

    /// <summary>The days that a dispatcher has given some trucks at this replan, by an edit or by taking one back.</summary>
    public IReadOnlyList<TruckOrders> GivenOrders { get => field ?? []; init; }

    /// <summary>The trucks whose orders an earlier replan withdrew altogether. Their drivers have still to be told to stay at the depot.</summary>
    public IReadOnlyList<Truck> StoodDown { get => field ?? []; init; }

    /// <summary>The time of each breakdown, by truck name.</summary>
    public Dictionary<string, DateTimeOffset> Breakdowns() =>
        Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown).GroupBy(change => change.Subject)
            .ToDictionary(truck => truck.Key, truck => truck.Min(change => change.From));

    /// <summary>The entries of <see cref="Progress"/> that hold for this replan, by truck name.</summary>
    internal Dictionary<string, TruckProgress> CurrentProgress() =>
        Progress.Where(entry => entry.PlannedAt == At).GroupBy(entry => entry.Truck).ToDictionary(truck => truck.Key, truck => truck.Last());
}
