using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Networks;

/// <summary>Where a replan finds the trucks. Times are intervals, as in the network.</summary>
/// <param name="Now">The first interval at which a new leg may leave.</param>
/// <param name="Trucks">Every truck that had orders or has broken down. The rest of each fleet is spare.</param>
/// <param name="Diversions">Empty legs that only a truck's first move may use: between production sites, and straight home.</param>
/// <param name="ExcusedKg">By band, what the earlier orders left unserved.</param>
public sealed record Handover(
    int Now, IReadOnlyList<TruckState> Trucks, IReadOnlyList<Leg> Diversions, IReadOnlyList<long> ExcusedKg, bool FreesEveryTruck);

/// <param name="Planned">The rest of its earlier orders. Empty if it has finished or broken down.</param>
public sealed record TruckState(string Name, int Fleet, IReadOnlyList<Order> Begun, IReadOnlyList<Order> Planned, bool IsBroken, Cargo Cargo);

/// <summary>What a truck can carry away from the site that its last begun leg leads to.</summary>
public enum Cargo
{
    /// <summary>Whatever the site has.</summary>
    Any,

    /// <summary>The load of its next leg, which is on board already.</summary>
    OnBoard,

    /// <summary>Nothing, since the site is closed when it arrives.</summary>
    None,
}
