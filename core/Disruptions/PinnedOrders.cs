using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Disruptions;

/// <summary>
/// Settles which trucks' orders a dispatcher has fixed, before the others are planned round them. The checker judges them beside the legs
/// that have begun. An edit that breaks a rule is refused, and a pin gives way to one, since no order may break it.
/// </summary>
/// <param name="day">The day to replan, with every pin and earlier edit that stands.</param>
internal sealed class PinnedOrders(Scenario day, Scheme scheme)
{
    private readonly Replan replan = day.Replan!;
    private readonly Scenario unpinned =
        day with { Replan = day.Replan! with { Disruptions = [.. day.Replan.Disruptions.Where(change => !IsPin(change))] } };

    /// <param name="restored">See <see cref="DayFacts.Restored"/>.</param>
    public Scenario Apply(ReplanRequest? request, IReadOnlyList<TruckOrders> restored)
    {
        var earlier = replan.Earlier.Orders.ToLookup(order => order.Truck);
        var edited = request is null or { Move: null, Swap: null } ? [] : new HandEditor(unpinned).Apply(request);
        var problems = new ProblemList();
        foreach (var breach in (edited.Count == 0 ? [] : Violations(edited)).DistinctBy(breach => breach.Rule))
        {
            problems.Add(ProblemCode.BadDisruption, "replan", $"the edit breaks {breach.Rule}: {breach.Message}");
        }

        problems.ThrowIfAny();
        var lost = edited.Sum(tour => earlier[tour.Truck].Count(order => order.Tonnes > 0) - tour.Orders.Count(order => order.Tonnes > 0));
        var pins = replan.Disruptions.Where(IsPin).ExceptBy(edited.Select(tour => tour.Truck), pin => pin.Subject).ToList();
        var back = restored.Count > 0 && edited.Count == 0 && !pins.Exists(pin => restored.Any(tour => tour.Truck == pin.Subject))
            && Violations(restored).Count == 0 ? restored : [];
        List<TruckOrders> byHand = [.. edited, .. back];
        var held = Holding(byHand, pins.ConvertAll(pin => new TruckOrders(pin.Subject, pin.Fleet!, [.. earlier[pin.Subject]])));
        return day with
        {
            Notes =
            [
                .. day.Notes,
                .. lost > 0 ? [$"Loads that no longer fit after the swap, and are offered to other trucks: {lost}."] : Array.Empty<string>(),
                .. pins.Where(pin => !held.Contains(pin.Subject) && !replan.Breakdowns().ContainsKey(pin.Subject))
                    .Select(pin => $"{pin.Subject} is pinned, but its orders could no longer be driven, so they were planned again."),
            ],
            Replan = replan with
            {
                Disruptions =
                [
                    .. unpinned.Replan!.Disruptions,
                    .. pins.Where(pin => held.Contains(pin.Subject)).Select(pin => pin with { Kind = DisruptionKind.Pin }),
                    .. edited.Select(tour => new Disruption(DisruptionKind.Edit, tour.Truck, replan.At, replan.At) { Fleet = tour.Fleet }),
                ],
                GivenOrders = byHand,
            },
        };
    }

    private static bool IsPin(Disruption change) => change.Kind is DisruptionKind.Pin or DisruptionKind.Edit;

    /// <summary>The pinned trucks whose orders keep every rule. Checking a city is slow, so a list is halved only if it fails as a whole.</summary>
    private HashSet<string> Holding(List<TruckOrders> fixedAlready, List<TruckOrders> pinned)
    {
        if (pinned.Count == 0 || Violations([.. fixedAlready, .. pinned]).Count == 0)
        {
            return [.. pinned.Select(tour => tour.Truck)];
        }

        if (pinned.Count == 1)
        {
            return [];
        }

        var first = Holding(fixedAlready, pinned[..(pinned.Count / 2)]);
        return [.. first, .. Holding([.. fixedAlready, .. pinned.Where(tour => first.Contains(tour.Truck))], pinned[(pinned.Count / 2)..])];
    }

    /// <summary>Other trucks have only their begun legs here, so neither the demand nor where they end the day is judged.</summary>
    private List<Violation> Violations(IReadOnlyList<TruckOrders> tours)
    {
        var (history, trucks) = (new ReplanHistory(unpinned.Replan), tours.Select(tour => tour.Truck).ToHashSet());
        var plan = new Plan([.. history.Begun.Where(order => !trucks.Contains(order.Truck)), .. tours.SelectMany(tour => tour.Orders)]);
        return
        [
            .. trucks.Where(history.IsBroken).Select(truck => new Violation("breakdown", $"{truck} has broken down already")),
            .. trucks.Where(history.TurnedAway.ContainsKey).Select(truck => new Violation("diversion", $"{truck} has a load that is turned away")),
            .. PlanChecker.Check(unpinned, day.Roads!, plan, scheme).Violations.Where(breach => breach.Rule != PlanChecker.DemandMet
                && (breach.Rule != PlanChecker.EndsAtDepot
                || trucks.Any(truck => breach.Message.StartsWith($"{truck} leg ", StringComparison.Ordinal)))),
        ];
    }
}
