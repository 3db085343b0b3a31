using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Settlement;

/// <summary>All that one service date's tickets are checked against and priced by.</summary>
/// <param name="Day">Its demand may be empty.</param>
/// <param name="Orders">Null if none are known.</param>
internal sealed record DayTerms(Scenario Day, RoadTable Roads, Scheme Scheme, Plan? Orders)
{
    public Dictionary<string, Site> Sites { get; } = Day.Sites.ToDictionary(site => site.Id);

    public Dictionary<string, Fleet> Fleets { get; } = Day.Fleets.ToDictionary(fleet => fleet.Id);

    public RoadLookup Between { get; } = new(Day, Roads);

    public TruckRegister Trucks { get; } = new(Day, Orders);

    /// <summary>Adds the sites, fleets and trucks that only the other knows, since a ticket may come after a site has closed.</summary>
    public static Scenario Union(Scenario day, Scenario? other) => other is null ? day : day with
    {
        Sites = [.. day.Sites.UnionBy(other.Sites, site => site.Id)],
        Fleets = [.. day.Fleets.UnionBy(other.Fleets, fleet => fleet.Id)],
        Trucks = [.. day.Trucks.UnionBy(other.Trucks, truck => truck.Plate)],
    };
}
