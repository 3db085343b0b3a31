using CwPipeline.Core.Inputs;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>
/// Explains each demand that a plan leaves unmet, by naming the binding constraint and a remedy. It looks first for causes that make any
/// plan fall short, and then for limits that this plan has reached.
/// </summary>
internal sealed class UnservedReasons
{
    private readonly Scenario scenario;
    private readonly RoadTable roads;
    private readonly Network network;
    private readonly CheckedPlan plan;
    private readonly BanRule? bans;
    private readonly RoadRuleReasons roadRules;
    private readonly Occupancy occupancy;
    private readonly TruckTime truckTime;
    private readonly BanLosses banLosses;
    private readonly FlatBatteries batteries;
    private readonly ILookup<int, Leg> legsByBand;

    public UnservedReasons(Scenario scenario, RoadTable roads, Network stored, CheckedPlan plan)
    {
        (this.scenario, this.roads, this.plan, network, bans) = (scenario, roads, plan, RoadRules.ApplyTo(stored), RoadRules.Of(stored)?.Bans);
        (roadRules, occupancy) = (new RoadRuleReasons(scenario, roads), new Occupancy(network, plan.Plan));
        (truckTime, legsByBand) = (new TruckTime(scenario, network, plan.Plan), RoadRuleReasons.HaulsByBand(network));
        (banLosses, batteries) = (new BanLosses(stored, truckTime), new FlatBatteries(scenario, roads, network, plan.Plan, truckTime));
    }

    public static string JoinNames(IEnumerable<string> names)
    {
        var all = names.Distinct().ToList();
        return all.Count > 4 ? $"{string.Join(", ", all.Take(3))} and {all.Count - 3} more" : string.Join(", ", all);
    }

    public List<UnservedDemand> Explain()
    {
        var rows = plan.Shortfalls.Select(row => (Row: row, Reason: SiteLimit(row))).ToList();
        var rest = rows.Where(each => each.Reason is null).Select(each => each.Row).ToList();
        return rows.ConvertAll(each =>
            new UnservedDemand(each.Row.Site, each.Row.Material, each.Row.Tonnes, each.Reason ?? TruckLimit(each.Row, rest)));
    }

    private static string JoinNames(IEnumerable<Site> sites) => JoinNames(sites.Select(site => site.Id));

    private static string BansTake(double share, string site) =>
        $"ban: bans take {Math.Max(1, Math.Floor(100 * share))}% of the time in which trucks could haul for {site}; " +
        "shorten a ban, or add trucks that it does not cover";

    private int BandOf(Shortfall row) =>
        network.Bands.ToList().FindIndex(band => Id(band.Site) == row.Site && network.Materials[band.Material].Id == row.Material);

    /// <summary>A reason that more time of the trucks would not lift, if there is one.</summary>
    private string? SiteLimit(Shortfall row)
    {
        var band = BandOf(row);
        var (site, legs) = (network.Bands[band].Site, legsByBand[band].ToList());
        return network.Fleets.All(fleet => fleet.Trucks == 0) ? "too few trucks: no fleet has any; add trucks"
            : scenario.Replan is { } replan && legs.Count > 0 ? AfterReplan(replan, site, row, legs)
            : legs.Count == 0 ? SiteClosed(site) ?? roadRules.ForNoHaul(row) ?? NoHaul(scenario.Sites[site], row.Material)
            : TooFewBays(site, legs) ?? NoCapacity(site, row, legs);
    }

    /// <param name="rivals">The shortfalls that compete for the trucks' time, this one included.</param>
    private string TruckLimit(Shortfall row, List<Shortfall> rivals)
    {
        var band = BandOf(row);
        var (site, legs) = (network.Bands[band].Site, legsByBand[band].Where(leg => !occupancy.LacksCapacity(leg)).ToList());
        return AllTrucksOut(row, legs, rivals) ?? Banned(site, legs) ?? (scenario.Replan is null
            ? FullestBays(site, legs)
            : "time: no truck and free bay were found for it in the rest of the shift; move it on another day");
    }

    /// <summary>The reason after a replan. Only the rest of the shift was planned, so the whole day's use of bays would mislead.</summary>
    private string? AfterReplan(Replan replan, int site, Shortfall row, List<Leg> legs)
    {
        var closed = replan.Disruptions.Where(change => change.Kind == DisruptionKind.Closure && !(change.Until <= replan.At))
            .Select(change => change.Subject).ToHashSet();
        var partners = legs.Where(leg => !occupancy.LacksCapacity(leg)).Select(leg => leg.From == site ? leg.To : leg.From).Distinct().ToList();
        var (names, open) = (JoinNames(partners.Select(Id)), partners.FindAll(partner => !closed.Contains(Id(partner))));

        // Bays count only while a truck can reach them, so a new ban makes them look full.
        return closed.Contains(row.Site) ? $"closure: {row.Site} has closed; move the rest on another day"
            : NoCapacity(site, row, legs)
                ?? (open.Count == 0 ? $"closure: its loads need {names}, now closed; move the rest on another day"
                : !open.All(partner => occupancy.BayUtilization(partner) > 0.95) ? null
                : (replan.Disruptions.Any(change => change.Ban is not null) ? Banned(site, legs) : null)
                    ?? $"bays: its loads need {names}, which are full or closed; move the rest on another day");
    }

    private string? SiteClosed(int site) =>
        scenario.Sites[site].TrucksPerInterval == 0 ? $"bays: {Id(site)} has none; raise its trucks_per_interval"
        : IsEverOpen(Id(site)) ? null
        : OpensDuringShift(scenario.Sites[site])
            ? $"hours: {Id(site)}'s open_hours hold no whole interval of {network.IntervalMinutes} minutes on the shift's grid; widen them"
        : $"hours: {Id(site)} is closed throughout the shift; widen its open_hours or move the shift";

    private bool OpensDuringShift(Site site)
    {
        var start = (int)scenario.Settings.ShiftStart.ToTimeSpan().TotalMinutes;
        return scenario.Replan is null && site.OpenHours.Any(window =>
            (window.Opens - start + DailyWindows.MinutesPerDay) % DailyWindows.MinutesPerDay < network.Horizon * network.IntervalMinutes
            || (window.Closes - start + DailyWindows.MinutesPerDay - 1) % DailyWindows.MinutesPerDay < network.Horizon * network.IntervalMinutes);
    }

    /// <summary>
    /// The reason when the network has no loaded leg for a demand. Filters the possible partner sites by material, road and opening hours,
    /// and reports the filter that leaves none.
    /// </summary>
    private string NoHaul(Site site, string material)
    {
        var isProduction = site.Kind == SiteKind.Production;
        var partners = scenario.Sites.Where(other => other.Kind != site.Kind && Handles(other, material)).ToList();
        if (partners.Count == 0)
        {
            return $"no facility: none accepts {material} and no site can exchange it; add it to a facility's accepts";
        }

        var ends = roads.Roads.Where(road => road.From == site.Id || road.To == site.Id).Select(road => (road.From, road.To)).ToHashSet();
        var linked = partners.FindAll(other => ends.Contains(isProduction ? (site.Id, other.Id) : (other.Id, site.Id)));
        if (linked.Count == 0)
        {
            return $"no road: none leads {(isProduction ? $"from {site.Id} to" : $"to {site.Id} from")} {JoinNames(partners)}; add that distance";
        }

        if (!ends.Any(road => (isProduction ? road.To : road.From) == site.Id))
        {
            return $"no road: none leads {(isProduction ? "to" : "away from")} {site.Id}; add its distances";
        }

        var open = linked.FindAll(other => IsEverOpen(other.Id));
        var payload = scenario.Fleets.Where(fleet => fleet.Trucks > 0).Min(fleet => fleet.Payload);
        return open.Count == 0 ? $"hours: {JoinNames(linked)} cannot serve a truck during the shift; widen the open_hours or add bays"
            : isProduction && open.All(other => other.DailyLimit < payload)
                ? $"intake limit: {JoinNames(open)} cannot take one load; raise daily_limit_t"
            : $"shift or roads: no truck can leave its depot, haul between {site.Id} and {JoinNames(open)} while they are open, " +
                "and get back within the shift; lengthen the shift or the open_hours, or add the depot's distances";
    }

    /// <summary>Null unless the site's bays are all taken, or are busy and could not serve its demand even with the largest trucks.</summary>
    private string? TooFewBays(int at, List<Leg> legs)
    {
        var (site, slots, isPartlyClosed) = (scenario.Sites[at], occupancy.BaySlots(at), network.Sites[at].Bays.Contains(0));
        var capacityTonnes = slots * legs.Max(leg => network.Fleets[leg.Fleet].PayloadKg) / 1000.0;
        var demandTonnes = network.Bands.Where(band => band.Site == at).Sum(band => band.LeastKg) / 1000.0;
        var bays = Math.Max(site.TrucksPerInterval + 1, Math.Ceiling(site.TrucksPerInterval * demandTonnes / capacityTonnes));
        var limit = isPartlyClosed ? "bays and hours" : "bays";
        var remedy = $"raise its trucks_per_interval to {bays} or more{(isPartlyClosed ? ", or widen its open_hours" : "")}" +
            (Banned(at, legs) is null ? "" : ", or shorten a ban");
        return demandTonnes > capacityTonnes && occupancy.BayUtilization(at) > 0.5 && !legs.All(occupancy.LacksCapacity)
                ? $"{limit}: {site.Id} can serve at most {slots} trucks, or {capacityTonnes:0.###} t of its {demandTonnes:0.###} t; {remedy}"
            : occupancy.BayUtilization(at) >= 1 ? $"{limit}: {site.Id} is full whenever a truck can reach it; {remedy}"
            : null;
    }

    /// <summary>Null unless every leg that could serve the demand is blocked by a tonnage limit.</summary>
    private string? NoCapacity(int at, Shortfall row, List<Leg> legs)
    {
        if (!legs.All(occupancy.LacksCapacity))
        {
            return null;
        }

        var capped = legs.Where(leg => leg is { Limit: not Network.None, ToBand: Network.None }).Select(leg => scenario.Sites[leg.To]).ToList();
        if (capped.Count > 0)
        {
            var unserved = plan.Shortfalls.Where(other => other.Material == row.Material).Sum(other => other.Tonnes);
            return $"intake limit: {JoinNames(capped.Select(site => $"{site.Id} is at its {site.DailyLimit:0.###} t"))}; " +
                $"raise daily_limit_t by {unserved:0.###} t or more";
        }

        return scenario.Sites[at].Kind == SiteKind.Production
            ? $"no facility: none within reach takes {row.Material}, and the backfill sites have all they need; add one, or its road or accepts"
            : $"no supply: the sites within reach have no more {row.Material}, and facilities may send only what production cannot cover; " +
                "add a road from a site that has some";
    }

    /// <summary>
    /// Null while a truck that can serve the demand is spare. Otherwise there are too few, unless trucks stand, for a ban or a flat battery,
    /// long enough to have hauled half of what is missing.
    /// </summary>
    private string? AllTrucksOut(Shortfall row, List<Leg> legs, List<Shortfall> rivals)
    {
        var fleets = legs.Select(leg => network.Fleets[leg.Fleet]).Distinct().ToList();
        if (fleets.Exists(fleet => plan.Figures.Trucks[fleet.Id] < fleet.Trucks))
        {
            return null;
        }

        // What a replan has newly lost can only be due to the time after it.
        var isNew = scenario.Replan is not null && NewTonnes(row) > 0;
        var halfOfMissing = rivals.Sum(rival => isNew ? NewTonnes(rival) : rival.Tonnes) / 2;
        var banned = banLosses.For(BandOf(row), isNew ? network.Handover!.Now : 0, leg => !occupancy.LacksCapacity(leg));
        var (flat, trucks) = (batteries.IdleIntervals(legs), fleets.Sum(fleet => fleet.Trucks));
        var perTruck = plan.Figures.TonnesHauled / Math.Max(1, plan.Figures.Trucks.Values.Sum());
        return banned.Intervals > 0 && WouldDo(banned.Intervals) ? BansTake(banned.Share, row.Site)
            : flat.Count > 0 && (2 * flat.Count > trucks || WouldDo(flat.Sum()))
                ? $"battery: {flat.Count} of the {trucks} trucks that can serve it run short of charge with time to spare; {MoreCharge(legs)}"
            : $"too few trucks: all {trucks} that can serve it are out; add about " +
                $"{Math.Ceiling(plan.Shortfalls.Sum(each => each.Tonnes) / Math.Max(0.1, perTruck))} for all that is unserved, " +
                (banned.Intervals > 0 ? "lengthen the shift, or shorten a ban" : "or lengthen the shift");

        bool WouldDo(int intervals) => truckTime.TonnesPerInterval == 0 || intervals * truckTime.TonnesPerInterval >= halfOfMissing;
    }

    private double NewTonnes(Shortfall row) => Math.Max(0, Math.Round(
        row.Tonnes - scenario.Replan!.Excused.Where(old => (old.Site, old.Material) == (row.Site, row.Material)).Sum(old => old.Tonnes), 3));

    private string MoreCharge(List<Leg> legs) => batteries.ChargersFor(legs) is [_, ..] chargers
        ? $"raise service_minutes, charge_kw or trucks_per_interval at {JoinNames(chargers.Select(Id))}, or add a charger nearer to it"
        : "add a charger near it, or trucks with more range";

    /// <summary>Null unless bans keep the spare trucks from these hauls for a quarter or more of the time that was planned.</summary>
    private string? Banned(int site, List<Leg> legs)
    {
        if (bans is null)
        {
            return null;
        }

        var now = network.Handover?.Now ?? 0;
        var hauls = legs.Where(leg => plan.Figures.Trucks[network.Fleets[leg.Fleet].Id] < network.Fleets[leg.Fleet].Trucks || now > 0)
            .DistinctBy(leg => (leg.Fleet, leg.From, leg.To));
        var share = hauls.SelectMany(leg => Enumerable.Range(now, network.Horizon - now).Select(time => bans.Forbids(leg, time) ? 1.0 : 0))
            .DefaultIfEmpty().Average();
        return share >= 0.25 ? BansTake(share, Id(site)) : null;
    }

    /// <summary>
    /// The last resort. Trucks and tonnage are spare, so the bays at the two ends were never free at matching times. Names the busier end,
    /// or the chargers if they are busier still and every spare truck has a battery.
    /// </summary>
    private string FullestBays(int at, List<Leg> legs)
    {
        var partners = legs.Select(leg => leg.From == at ? leg.To : leg.From).Distinct().ToList();
        var (own, others) = (occupancy.BayUtilization(at), partners.Min(occupancy.BayUtilization));
        var (names, share) = own >= others ? (Id(at), own) : (JoinNames(partners.Select(Id)), others);
        var spare = legs.FindAll(leg => network.Fleets[leg.Fleet] is var fleet && plan.Figures.Trucks[fleet.Id] < fleet.Trucks);
        if (spare.TrueForAll(leg => network.Fleets[leg.Fleet].UsableKwh is not null) && batteries.ChargersFor(spare) is [_, ..] chargers
            && chargers.Max(occupancy.BayUtilization) > share)
        {
            var busiest = chargers.MaxBy(occupancy.BayUtilization);
            (names, share) = (Id(busiest), occupancy.BayUtilization(busiest));
        }

        return $"bays: {Math.Floor(100 * share)}% of those at {names} are taken, and no haul was found to fit the rest; " +
            "raise trucks_per_interval or widen open_hours there";
    }

    private bool Handles(Site site, string material) => site.Kind == SiteKind.Facility
        ? site.Treats(material)
        : scenario.Demand.Any(row => row.Site == site.Id && row.Material == material && row.Tonnes > 0);

    private bool IsEverOpen(string id) => network.Sites.First(site => site.Id == id).Bays.Any(bays => bays > 0);

    private string Id(int site) => network.Sites[site].Id;
}
