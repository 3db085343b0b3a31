namespace CwPipeline.Core.Disruptions;

/// <summary>What a driver's own reports say of a truck.</summary>
/// <param name="LastStop">The furthest stop of its orders that the driver has marked, if any.</param>
internal sealed record DriverPosition(string Truck, MarkedStop? LastStop)
{
    /// <summary>A stop after <see cref="LastStop"/> at which the driver was not served, and when. A replan has yet to answer that.</summary>
    public MarkedStop? TurnedAway { get; init; }

    /// <summary>A stop after <see cref="LastStop"/> for which the driver is late, and when the driver expects to be done there.</summary>
    public MarkedStop? Expected { get; init; }
}

/// <summary>A load or a drop that a driver marked as done.</summary>
/// <param name="Leg">The leg at whose end it was done.</param>
internal sealed record MarkedStop(int Leg, DateTimeOffset At, bool IsLoad);
