using CwPipeline.Core.Replanning;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Views;

/// <summary>A day's orders as people read them: by truck and by site, in local time, with what is done at each stop.</summary>
internal sealed class DispatchSchedule
{
    private readonly Dictionary<string, Site> sites;

    public DispatchSchedule(CheckedDay day)
    {
        (Day, sites) = (day, day.Scenario.Sites.ToDictionary(site => site.Id));
        var (replan, fleets) = (day.Scenario.Replan, day.Scenario.Fleets.ToDictionary(fleet => fleet.Id));
        var changes = day.Changes.ToDictionary(change => change.Truck);
        var (orders, breakdowns) = (day.Dispatch.Plan.Orders.ToLookup(order => order.Truck), replan?.Breakdowns() ?? []);

        // A truck that a replan left with no orders is still listed, so that its driver is told.
        var withdrawn = changes.Values.Where(change => change.Kind == ChangeKind.Withdrawn).Select(change => (change.Truck, change.Fleet));
        Trucks =
        [
            .. from truck in orders.Select(tour => (Truck: tour.Key, tour.First().Fleet)).Concat(withdrawn)
               let change = changes.GetValueOrDefault(truck.Truck)
               let tour = orders[truck.Truck].ToList()
               select new TruckDay(
                   truck.Truck, truck.Fleet, fleets[truck.Fleet].Power, change?.Kind,
                   breakdowns.TryGetValue(truck.Truck, out var since) ? day.Local(since) : null,
                   [.. tour.Select((order, at) => LegOf(order, tour.ElementAtOrDefault(at + 1), isNew: order.Leg >= change?.FromLeg))]),
        ];
        Arrivals = Trucks.SelectMany(truck => truck.Legs, (truck, leg) => new Arrival(truck.Truck, truck.Fleet, leg))
            .OrderBy(arrival => arrival.Leg.Arrive).ToLookup(arrival => arrival.Leg.To);
    }

    public CheckedDay Day { get; }

    public IReadOnlyList<TruckDay> Trucks { get; }

    /// <summary>Each site's arrivals, in order of time.</summary>
    public ILookup<string, Arrival> Arrivals { get; }

    /// <summary>The site's id, and its name if it has one.</summary>
    public string Label(string site) => sites[site].Name is { } name && name != site ? $"{site} {name}" : site;

    private TruckLeg LegOf(Order order, Order? next, bool isNew) => new(
        order.Leg, order.From, order.To, Day.Local(order.Depart), Day.Local(order.Arrive), order.Material, order.Tonnes,
        next?.Material, next?.Tonnes ?? 0, sites[order.To].Kind == SiteKind.Depot, isNew);
}

/// <param name="Change">What the last replan did to its orders, if anything.</param>
internal sealed record TruckDay(
    string Truck, string Fleet, Power Power, ChangeKind? Change, DateTimeOffset? BrokeDownAt, IReadOnlyList<TruckLeg> Legs);

/// <param name="Material">What is carried, and unloaded on arrival. Null on an empty leg.</param>
/// <param name="LoadsMaterial">What is loaded on arrival, if anything.</param>
/// <param name="IsNew">Whether the last replan changed this leg.</param>
internal sealed record TruckLeg(
    int Leg, string From, string To, DateTimeOffset Depart, DateTimeOffset Arrive, string? Material, double Tonnes,
    string? LoadsMaterial, double LoadsTonnes, bool GoesHome, bool IsNew)
{
    /// <summary>The instruction for the driver and the site on arrival, such as "Unload 15 t mixed".</summary>
    public string DescribeTask(Localizer localizer) => GoesHome
        ? localizer.Translate("End of shift")
        : (MaterialName(Material, localizer), MaterialName(LoadsMaterial, localizer)) switch
        {
            (null, null) => localizer.Translate("No load"),
            (var unloads, null) => localizer.Translate("Unload {0} t {1}", Tonnes, unloads),
            (null, var loads) => localizer.Translate("Load {0} t {1}", LoadsTonnes, loads),
            var (unloads, loads) => localizer.Translate("Unload {0} t {1}, then load {2} t {3}", Tonnes, unloads, LoadsTonnes, loads),
        };

    private static string? MaterialName(string? material, Localizer localizer) =>
        material == Demand.DefaultMaterial ? localizer.Translate("mixed") : material;
}

internal sealed record Arrival(string Truck, string Fleet, TruckLeg Leg);
