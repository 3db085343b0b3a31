namespace CwPipeline.Domain.Scenarios;

/// <summary>How far a truck had really got at a replan: it was early or late, was turned away, or broke down with its load on board.</summary>
/// <param name="PlannedAt">The time of that replan.</param>
/// <param name="LastLeg">The number of its last leg that had begun, whatever its times. Its later legs had not.</param>
public sealed record TruckProgress(string Truck, DateTimeOffset PlannedAt, int LastLeg)
{
    /// <summary>Set for a truck that is held up: the first time at which it can leave the site where that leg ends.</summary>
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>Whether its driver is at work until <see cref="ReadyAt"/>, so that the wait which the orders show is no break.</summary>
    public bool IsLate { get; init; }

    /// <summary>
    /// The site at which that leg was to end, if it does not serve the truck. A load then goes on from that gate, at
    /// <see cref="ReadyAt"/> or later, and the leg ends wherever the load is taken.
    /// </summary>
    public string? TurnedAwayFrom { get; init; }

    /// <summary>The material on board a truck that stopped before it had unloaded. The leg that carried it is taken back.</summary>
    public string? Holds { get; init; }
}
