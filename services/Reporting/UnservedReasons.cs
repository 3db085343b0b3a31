using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting;

internal sealed record UnservedDemand(string Site, string Material, double Tonnes, string Reason);

/// <summary>
/// Names the limit behind each demand that a plan leaves short, and what would lift it. First come the causes that no plan
/// could get around, and then those that this plan runs into.
/// </summary>
internal sealed class UnservedReasons(Scenario scenario, RoadTable roads, Network network, CheckedPlan plan)
{
    private readonly Occupancy occupancy = new(network, plan.Plan);
    private readonly ILookup<int, Leg> hauls = network.Legs.SelectMany(leg => new[] { (Band: leg.FromBand, leg), (Band: leg.ToBand, leg) })
        .Where(haul => haul.Band != Network.None).ToLookup(haul => haul.Band, haul => haul.leg);

    public List<UnservedDemand> Explain() =>
        [.. plan.Shortfalls.Select(row => new UnservedDemand(row.Site, row.Material, row.Tonnes, ReasonFor(row)))];

    private static string Names(IEnumerable<string> names) =>
        names.Distinct().ToList() is var all && all.Count > 4 ? $"{string.Join(", ", all.Take(3))} and {all.Count - 3} more" : string.Join(", ", all);

    private string ReasonFor(Shortfall row)
    {
        var (index, band) = network.Bands.Index().First(band => (Id(band.Item.Site), network.Materials[band.Item.Material].Id) == (row.Site, row.Material));
        var legs = hauls[index].ToList();
        return network.Fleets.All(fleet => fleet.Trucks == 0) ? "too few trucks: no fleet has any; add trucks"
            : legs.Count == 0 ? WhyNoHaul(band.Site, row.Material)
            : OwnBays(band.Site, legs) ?? NoRoom(band.Site, row, legs) ?? TooFewTrucks(legs) ?? FullestBays(band.Site, legs);
    }

    private string WhyNoHaul(int at, string material)
    {
        var site = scenario.Sites[at];
        var isProduction = site.Kind == SiteKind.Production;
        var partners = scenario.Sites.Where(other => other.Kind == SiteKind.Facility
            ? other.Accepts.Count == 0 || other.Accepts.Contains(material)
            : other.Kind != site.Kind && scenario.Demand.Any(row => (row.Site, row.Material) == (other.Id, material) && row.Tonnes > 0)).ToList();
        var ends = roads.Roads.Where(road => road.From == site.Id || road.To == site.Id).Select(road => (road.From, road.To)).ToHashSet();
        var linked = partners.FindAll(other => ends.Contains(isProduction ? (site.Id, other.Id) : (other.Id, site.Id)));
        var open = linked.FindAll(other => network.Sites.First(known => known.Id == other.Id).Bays.Any(bays => bays > 0));
        var payload = scenario.Fleets.Where(fleet => fleet.Trucks > 0).Min(fleet => fleet.Payload);
        return site.TrucksPerInterval == 0 ? $"bays: {site.Id} has none; raise its trucks_per_interval"
            : network.Sites[at].Bays.All(bays => bays == 0) ? $"hours: {site.Id} is closed throughout the shift; widen its open_hours or move the shift"
            : partners.Count == 0 ? $"no facility: none accepts {material} and no site can exchange it; add it to a facility's accepts"
            : linked.Count == 0 ? $"no road: none leads {(isProduction ? $"from {site.Id} to" : $"to {site.Id} from")} " +
                $"{Names(partners.Select(other => other.Id))}; add that distance"
            : !ends.Any(road => isProduction ? road.To == site.Id : road.From == site.Id)
                ? $"no road: none leads {(isProduction ? "to" : "away from")} {site.Id}; add its distances"
            : open.Count == 0 ? $"hours: {Names(linked.Select(other => other.Id))} cannot serve a truck during the shift; widen the open_hours or add bays"
            : isProduction && open.All(other => other.DailyLimit < payload)
                ? $"intake limit: {Names(open.Select(other => other.Id))} cannot take one load; raise daily_limit_t"
            : $"shift or roads: no truck can leave its depot, haul between {site.Id} and {Names(open.Select(other => other.Id))} while they are open, " +
                "and get back within the shift; lengthen the shift or the open_hours, or add the depot's distances";
    }

    /// <summary>Null unless the site's bays could not serve its demand even with the largest trucks, or are nearly all taken.</summary>
    private string? OwnBays(int at, List<Leg> legs)
    {
        var (site, slots) = (scenario.Sites[at], occupancy.Slots(at));
        var (most, wanted) = (slots * legs.Max(leg => network.Fleets[leg.Fleet].PayloadKg), network.Bands.Where(band => band.Site == at).Sum(band => band.LeastKg));
        var bays = Math.Max(site.TrucksPerInterval + 1, Math.Ceiling(site.TrucksPerInterval * (double)wanted / Math.Max(1, most)));
        var lift = $"raise its trucks_per_interval to {bays} or more{(network.Sites[at].Bays.Contains(0) ? ", or widen its open_hours" : "")}";
        var limit = network.Sites[at].Bays.Contains(0) ? "bays and hours" : "bays";

        // Whichever of its own bays and its partners' room is the tighter is the one to name.
        return wanted > most && !legs.All(occupancy.LacksRoom) && occupancy.Share(at) > 0.5
                ? $"{limit}: {site.Id} can serve at most {slots} trucks, or {most / 1000.0:0.###} t of its {wanted / 1000.0:0.###} t; {lift}"
            : occupancy.Share(at) >= 1 ? $"{limit}: {site.Id} is full whenever a truck can reach it; {lift}"
            : null;
    }

    private string? NoRoom(int at, Shortfall row, List<Leg> legs)
    {
        var capped = legs.Where(leg => leg is { Limit: not Network.None, ToBand: Network.None }).Select(leg => leg.To).Distinct().ToList();
        return !legs.All(occupancy.LacksRoom) ? null
            : capped.Count > 0 ? $"intake limit: {Names(capped.Select(site => $"{Id(site)} is at its {scenario.Sites[site].DailyLimit:0.###} t"))}; " +
                $"raise daily_limit_t by {plan.Shortfalls.Sum(other => other.Material == row.Material ? other.Tonnes : 0):0.###} t or more"
            : scenario.Sites[at].Kind == SiteKind.Production
                ? $"no facility: none within reach takes {row.Material}, and the backfill sites have all they need; add one, or its road or accepts"
            : $"no supply: the sites within reach have no more {row.Material}, and facilities may send only what production cannot cover; " +
                "add a road from a site that has some";
    }

    private string? TooFewTrucks(List<Leg> legs)
    {
        var fleets = legs.Where(leg => !occupancy.LacksRoom(leg)).Select(leg => network.Fleets[leg.Fleet]).Distinct().ToList();
        var perTruck = plan.Figures.TonnesHauled / Math.Max(1, plan.Figures.Trucks.Values.Sum());
        return fleets.All(fleet => plan.Figures.Trucks[fleet.Id] == fleet.Trucks)
            ? $"too few trucks: all {fleets.Sum(fleet => fleet.Trucks)} that can serve it are out; add about " +
                $"{Math.Ceiling(plan.Shortfalls.Sum(row => row.Tonnes) / Math.Max(0.1, perTruck))} for all that is unserved, or lengthen the shift"
            : null;
    }

    /// <summary>Trucks are spare, so no free bay here met a free bay at the other end.</summary>
    private string FullestBays(int at, List<Leg> legs)
    {
        var partners = legs.Where(leg => !occupancy.LacksRoom(leg)).Select(leg => leg.From == at ? leg.To : leg.From).Distinct().ToList();
        var (own, others) = (occupancy.Share(at), partners.Min(occupancy.Share));
        var (names, share) = own >= others ? (Id(at), own) : (Names(partners.Select(Id)), others);
        return $"bays: {Math.Floor(100 * share)}% of those at {names} are taken, and no haul was found to fit the rest; " +
            "raise trucks_per_interval or widen open_hours there";
    }

    private string Id(int site) => network.Sites[site].Id;
}
