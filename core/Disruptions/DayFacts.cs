using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>All that is known of a day at one moment. The next orders follow from this and the orders before.</summary>
/// <param name="Day">The sites, fleets, roads and demand table as they stand, with no replan.</param>
/// <param name="Disruptions">Those that stand. One that the last replan obeyed and that is missing here has been withdrawn.</param>
internal sealed record DayFacts(Scenario Day, IReadOnlyList<Disruption> Disruptions)
{
    /// <summary>What drivers have reported. A truck without an entry is taken to follow its orders.</summary>
    public IReadOnlyList<DriverPosition> Positions { get; init; } = [];

    /// <summary>The legs of trucks whose drivers' marks show that they went on under orders which had been replaced.</summary>
    public IReadOnlyList<Order> Driven { get; init; } = [];

    /// <summary>Trucks' orders as they were before an edit that is now withdrawn. They come back if they can still be driven.</summary>
    public IReadOnlyList<TruckOrders> Restored { get; init; } = [];
}
