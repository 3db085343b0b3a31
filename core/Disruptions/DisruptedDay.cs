using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>Builds the scenario to replan, from the facts of the day and the orders before.</summary>
internal static class DisruptedDay
{
    /// <summary>For a day that has no record but its own scenario, as in files or the library.</summary>
    /// <param name="positions">What drivers have reported.</param>
    public static Scenario Of(IssuedOrders issued, ReplanRequest request, IReadOnlyList<DriverPosition>? positions = null)
    {
        issued.Check();
        var (day, known) = (issued.Day, issued.Day.Replan?.Disruptions ?? []);
        if (request.Withdrawn?.FirstOrDefault(number => number < 1 || number > known.Count, -1) is { } unknown and not -1)
        {
            throw RequestReader.Refusal($"there is no disruption {unknown} to withdraw; the day has {known.Count}");
        }

        var table = WithTonnages(day.Demand, known.Reverse().Select(change => change with { Tonnes = change.TonnesBefore }));
        var facts = new DayFacts(
            day with { Demand = table, Roads = issued.Roads, Replan = null },
            [.. known.Where((_, index) => request.Withdrawn?.Contains(index + 1) != true)])
        { Positions = positions ?? [] };
        var reader = new RequestReader(issued, facts, request, now: null);
        if (reader.At < day.Replan?.At && request.Withdrawn is not [_, ..])
        {
            throw reader.TooEarly($"these orders were replanned at {reader.Format(day.Replan.At)}");
        }

        var replanned = Of(issued, reader.Facts(reader.Read()), reader.At, request);
        return reader.IsEmpty && replanned.Replan!.CurrentProgress().Count == 0 ? throw RequestReader.WrongCount() : replanned;
    }

    /// <param name="at">From when orders may change.</param>
    /// <param name="request">What a dispatcher asks besides the facts: an edit by hand, or to free every truck.</param>
    public static Scenario Of(IssuedOrders issued, DayFacts facts, DateTimeOffset at, ReplanRequest? request = null)
    {
        var (shortfalls, before) = (issued.Check(), issued.Day.Replan);
        var standing = facts.Disruptions.Where(change => !IsOverruled(change, facts.Day)).ToList();
        var withdrawn = (before?.Disruptions ?? []).Where(change => !standing.Exists(change.IsSameFact)).ToList();

        // The hours in which a closure or a slowdown was obeyed are past, and still explain the legs that were driven in them.
        var ended = withdrawn.Where(change => change.Kind is DisruptionKind.Closure or DisruptionKind.Slowdown && change.From < at)
            .Select(change => change with { Until = change.Until < at ? change.Until : at });
        var replan = new Replan(WithDriven(issued.Orders, facts.Driven), at,
            [.. ended.Concat(standing).Select(change => change.PlannedAt > at ? change with { PlannedAt = at } : change)])
        {
            Progress = StillTrue(before?.Progress ?? [], issued.Orders, facts.Driven),
            FreesEveryTruck = request?.EveryTruck == true,
            DivertsLoads = true,
            StoodDown = StoodDown(issued),
        };
        replan = replan with { Progress = new ProgressEstimator(issued, replan).Estimate(facts.Positions) };
        var day = new DemandLeft(issued.Day, facts.Day, replan).Apply();

        // Demand that was left unserved is worth another try once something has given way.
        var hasGivenWay = withdrawn.Exists(change => !(change.Until <= at)) || BanCount(day) < BanCount(issued.Day) || facts.Driven.Count > 0;
        var same = day.Demand.Intersect(issued.Day.Demand).Select(row => (row.Site, row.Material)).ToHashSet();
        var excused = shortfalls.Where(row => !hasGivenWay && same.Contains((row.Site, row.Material)));
        day = day with { Replan = day.Replan! with { Excused = [.. excused] } };
        return new PinnedOrders(day, issued.Scheme).Apply(request, facts.Restored);
    }

    /// <summary>The first orders of a day whose shift is under way. Every truck is still at its depot.</summary>
    public static Scenario StartingLate(Scenario day, DateTimeOffset at) => day with { Replan = new Replan(new Plan([]), at, []) };

    /// <summary>The scenario with the replan attached, and its tonnage changes applied to the demand.</summary>
    public static Scenario With(Scenario day, Replan replan) => day with
    {
        Demand = WithTonnages(day.Demand, replan.Disruptions),
        Replan = replan with
        {
            Disruptions =
            [
                .. replan.Disruptions.Select(change =>
                    change.Kind == DisruptionKind.Tonnage ? change with { TonnesBefore = TonnesIn(day, change) } : change),
            ],
        },
    };

    /// <summary>Whether the demand table has since got another figure for the site, which is then the newer one.</summary>
    public static bool IsOverruled(Disruption change, Scenario day) =>
        change is { Kind: DisruptionKind.Tonnage, TonnesBefore: { } tonnes } && tonnes != TonnesIn(day, change);

    private static double TonnesIn(Scenario day, Disruption change) =>
        day.Demand.Where(row => (row.Site, row.Material) == (change.Subject, change.Material)).Sum(row => row.Tonnes);

    private static List<Demand> WithTonnages(IEnumerable<Demand> table, IEnumerable<Disruption> changes)
    {
        var demand = new OrderedDictionary<(string, string), Demand>(table.Select(row => KeyValuePair.Create((row.Site, row.Material), row)));
        foreach (var change in changes.Where(change => change is { Kind: DisruptionKind.Tonnage, Tonnes: not null }))
        {
            demand[(change.Subject, change.Material!)] = new Demand(change.Subject, change.Material!, change.Tonnes!.Value);
        }

        return [.. demand.Values];
    }

    private static int BanCount(Scenario day) => day.Bans.Count + (day.Replan?.Disruptions.Count(change => change.Ban is not null) ?? 0);

    private static Plan WithDriven(Plan orders, IReadOnlyList<Order> driven)
    {
        var trucks = driven.Select(order => order.Truck).ToHashSet();
        return trucks.Count == 0 ? orders : new Plan([.. orders.Orders.Where(order => !trucks.Contains(order.Truck)), .. driven]);
    }

    /// <summary>Drops what was known of legs that the truck turns out not to have driven.</summary>
    private static List<TruckProgress> StillTrue(IReadOnlyList<TruckProgress> history, Plan orders, IReadOnlyList<Order> driven)
    {
        var firstOther = driven.Except(orders.Orders).GroupBy(order => order.Truck)
            .ToDictionary(tour => tour.Key, tour => tour.Min(order => order.Leg));
        return [.. history.Where(entry => !firstOther.TryGetValue(entry.Truck, out var leg) || entry.LastLeg < leg)];
    }

    private static List<Truck> StoodDown(IssuedOrders issued) => issued.Day.Replan is not { } before ? [] :
    [
        .. before.StoodDown.Concat(before.Earlier.Orders.Select(order => new Truck(order.Truck, order.Fleet)))
            .ExceptBy(issued.Orders.Orders.Select(order => order.Truck), truck => truck.Plate),
    ];
}
