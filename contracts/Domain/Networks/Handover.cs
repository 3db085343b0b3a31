using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Networks;

/// <summary>The state of the trucks at the moment of a replan. Times are interval numbers, as in the <see cref="Network"/>.</summary>
/// <param name="Now">The first interval at which a new leg may leave.</param>
/// <param name="Trucks">Every truck that had orders or has broken down. The rest of each fleet is spare.</param>
/// <param name="Diversions">
/// Extra empty legs, allowed only as a truck's first new move: between production sites, or straight to the depot.
/// </param>
/// <param name="ExcusedKg">For each of <see cref="Network.Bands"/>, the kilograms that the earlier orders already left unserved.</param>
/// <param name="FreesEveryTruck">True to replan all trucks for the most profit; false to change as few trucks' orders as possible.</param>
public sealed record Handover(
    int Now, IReadOnlyList<TruckState> Trucks, IReadOnlyList<Leg> Diversions, IReadOnlyList<long> ExcusedKg, bool FreesEveryTruck);

/// <summary>One truck at the moment of a replan.</summary>
/// <param name="Fleet">An index into <see cref="Network.Fleets"/>.</param>
/// <param name="Begun">Its legs that have already departed, and cannot change.</param>
/// <param name="Planned">The rest of its earlier orders. Empty if it has finished or broken down.</param>
public sealed record TruckState(string Name, int Fleet, IReadOnlyList<Order> Begun, IReadOnlyList<Order> Planned, bool IsBroken, Cargo Cargo)
{
    /// <summary>For a late truck, the first interval at which it can leave again. Otherwise 0.</summary>
    public int ReadyAt { get; init; }

    /// <summary>The material on board, if <see cref="Cargo"/> says that there is any.</summary>
    public string? Load { get; init; }

    /// <summary>The loaded leg under way, if its site turns it away. It comes after <see cref="Begun"/>, and needs a new end.</summary>
    public Order? TurnedAway { get; init; }

    /// <summary>Whether a dispatcher has fixed its orders. They are then all among <see cref="Begun"/>.</summary>
    public bool IsPinned { get; init; }
}

/// <summary>What a truck may carry on its first leg after a replan, from the site that it is at or is driving to.</summary>
public enum Cargo
{
    /// <summary>Any material that the site has.</summary>
    Any,

    /// <summary>Only the load that is already on board.</summary>
    OnBoard,

    /// <summary>Nothing, since the site is closed when it arrives.</summary>
    None,
}
