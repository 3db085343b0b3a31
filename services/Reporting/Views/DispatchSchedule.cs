using CwPipeline.Core.Replanning;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Checking;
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
        var drivers = day.Scenario.Trucks.ToLookup(truck => truck.Plate, truck => truck.Driver);

        // A truck that a replan left with no orders is still listed, so that its driver is told.
        var withdrawn = changes.Values.Where(change => change.Kind == ChangeKind.Withdrawn).Select(change => (change.Truck, change.Fleet));
        Trucks =
        [
            .. from truck in orders.Select(tour => (Truck: tour.Key, tour.First().Fleet)).Concat(withdrawn)
               let change = changes.GetValueOrDefault(truck.Truck)
               let tour = orders[truck.Truck].ToList()
               let fleet = fleets[truck.Fleet]
               let log = day.Logs.GetValueOrDefault(truck.Truck)
               let brokeDownAt = breakdowns.TryGetValue(truck.Truck, out var since) ? day.Local(since) : (DateTimeOffset?)null
               let legs = tour.Select((order, at) => LegOf(order, tour.ElementAtOrDefault(at + 1), isNew: order.Leg >= change?.FromLeg))
               select new TruckDay(
                   truck.Truck, truck.Fleet, fleet.Power, change?.Kind, brokeDownAt,
                   [.. log is null ? legs : legs.Zip(log.Stops, (leg, stop) => WithStop(leg, stop, fleet))])
               {
                   Driver = drivers[truck.Truck].FirstOrDefault(),
                   Carrier = fleet.Carrier,
                   BatteryKwh = fleet.BatteryKwh,
                   Breaks = [.. (log?.Breaks ?? []).Where(rest => !(rest.From >= brokeDownAt)).Select(rest => BreakOf(rest, tour))],
               },
        ];
        Arrivals = Trucks.SelectMany(truck => truck.Legs, (truck, leg) => new Arrival(truck.Truck, truck.Fleet, leg, truck.Driver, truck.Carrier))
            .OrderBy(arrival => arrival.Leg.Arrive).ToLookup(arrival => arrival.Leg.To);
    }

    public CheckedDay Day { get; }

    public IReadOnlyList<TruckDay> Trucks { get; }

    /// <summary>Each site's arrivals, in order of time.</summary>
    public ILookup<string, Arrival> Arrivals { get; }

    /// <summary>The schedule with only this carrier's trucks and arrivals. Its <see cref="Day"/> is cut down likewise.</summary>
    public DispatchSchedule ForCarrier(string carrier) => new(Day.ForCarrier(carrier));

    /// <summary>The site's id, and its name if it has one.</summary>
    public string Label(string site) => sites[site].Name is { } name && name != site ? $"{site} {name}" : site;

    private TruckLeg LegOf(Order order, Order? next, bool isNew) => new(
        order.Leg, order.From, order.To, Day.Local(order.Depart), Day.Local(order.Arrive), order.Material, order.Tonnes,
        next?.Material, next?.Tonnes ?? 0, sites[order.To].Kind == SiteKind.Depot, isNew);

    private TruckLeg WithStop(TruckLeg leg, LoggedStop stop, Fleet fleet) => leg with
    {
        ServiceEnds = stop.ServiceEnds > leg.Arrive.AddMinutes(Day.Scenario.Settings.IntervalMinutes) ? Day.Local(stop.ServiceEnds) : null,
        KwhLeft = Rounded(stop.KwhOnArrival),
        PercentLeft = Rounded(100 * stop.KwhOnArrival / fleet.BatteryKwh),
        KwhAdded = sites[leg.To].Kind == SiteKind.Charger ? Rounded(stop.KwhAfterService - stop.KwhOnArrival) ?? 0 : null,
    };

    private TruckBreak BreakOf(LoggedBreak rest, List<Order> tour) =>
        new(rest.AfterLeg, tour.Find(order => order.Leg == rest.AfterLeg)?.To ?? tour[0].From, Day.Local(rest.From), Day.Local(rest.Until));

    // Adding zero turns -0 into 0.
    private static double? Rounded(double? value) => value is { } number ? Math.Round(number, 2) + 0.0 : null;
}

/// <param name="Change">What the last replan did to its orders, if anything.</param>
internal sealed record TruckDay(
    string Truck, string Fleet, Power Power, ChangeKind? Change, DateTimeOffset? BrokeDownAt, IReadOnlyList<TruckLeg> Legs)
{
    public string? Driver { get; init; }

    public string? Carrier { get; init; }

    public double? BatteryKwh { get; init; }

    /// <summary>In order of time. A truck that broke down has none after that.</summary>
    public IReadOnlyList<TruckBreak> Breaks { get; init; } = [];

    /// <summary>The site where a sound truck must stay, if a replan found it no way home.</summary>
    public string? StrandedAt => BrokeDownAt is null && Legs is [.., { GoesHome: false } last] ? last.To : null;
}

/// <param name="AfterLeg">The leg at whose end it is taken. Null if it comes before the first leg.</param>
internal sealed record TruckBreak(int? AfterLeg, string Site, DateTimeOffset From, DateTimeOffset Until);

/// <param name="Material">What is carried, and unloaded on arrival. Null on an empty leg.</param>
/// <param name="LoadsMaterial">What is loaded on arrival, if anything.</param>
/// <param name="IsNew">Whether the last replan changed this leg.</param>
internal sealed record TruckLeg(
    int Leg, string From, string To, DateTimeOffset Depart, DateTimeOffset Arrive, string? Material, double Tonnes,
    string? LoadsMaterial, double LoadsTonnes, bool GoesHome, bool IsNew)
{
    /// <summary>When the truck frees its bay. Null unless that is more than one interval after it arrives.</summary>
    public DateTimeOffset? ServiceEnds { get; init; }

    /// <summary>The battery's charge on arrival, its reserve included. Null without a battery.</summary>
    public double? KwhLeft { get; init; }

    public double? PercentLeft { get; init; }

    /// <summary>Null unless the leg ends at a charger.</summary>
    public double? KwhAdded { get; init; }

    /// <summary>The task, and when it ends if it is a long one.</summary>
    public string DescribeStop(Localizer localizer) =>
        ServiceEnds is { } end ? localizer.Translate("{0}, until {1}", DescribeTask(localizer), $"{end:HH:mm}") : DescribeTask(localizer);

    public string? DescribeCharge() => KwhLeft is null ? null : FormattableString.Invariant($"{KwhLeft:0} kWh ({PercentLeft:0}%)");

    /// <summary>The instruction for the driver and the site on arrival, such as "Unload 15 t mixed".</summary>
    public string DescribeTask(Localizer localizer) => GoesHome ? localizer.Translate("End of shift")
        : KwhAdded > 0 ? localizer.Translate("Charge {0} kWh", Math.Round(KwhAdded.Value, 1))
        : KwhAdded is not null ? localizer.Translate("No charging")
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

internal sealed record Arrival(string Truck, string Fleet, TruckLeg Leg, string? Driver, string? Carrier);
