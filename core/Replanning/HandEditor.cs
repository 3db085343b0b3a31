using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Moves work between two trucks as a dispatcher asks, and leaves every other truck as it is. The checker judges the result.</summary>
internal sealed class HandEditor
{
    private readonly Scenario day;
    private readonly Network network;
    private readonly TruckRoster roster;
    private readonly RoadRules rules;
    private readonly TruckTracker tracker;

    /// <param name="day">The day to replan, with its roads.</param>
    public HandEditor(Scenario day)
    {
        // No tour is searched for, so the day's legs need not be cut up by the rules.
        rules = RoadRules.Of(TimeSpaceNetwork.Build(day, day.Roads!) with { Legs = [] })!;
        (this.day, network, tracker) = (day, rules.Network, new TruckTracker(rules));
        roster = new TruckRoster(day, day.Replan!.Earlier, day.Replan.Disruptions);
    }

    /// <returns>The whole day of both trucks.</returns>
    public List<TruckOrders> Apply(ReplanRequest request)
    {
        var (giver, taker) = (request.Move, request.Swap) switch
        {
            ({ } move, null) => (StateOf(move.Truck), StateOf(move.To)),
            (null, { } swap) => (StateOf(swap.Truck), StateOf(swap.With)),
            _ => throw RequestReader.Refusal("make one edit at a time: a move or a swap"),
        };
        var (given, own) = giver.Name != taker.Name
            ? (ErrandsOf(giver), ErrandsOf(taker))
            : throw RequestReader.Refusal("an edit needs two different trucks");
        var others = day.Replan!.Earlier.Orders.Where(order => order.Truck != giver.Name && order.Truck != taker.Name);
        var scheduler = new TourScheduler(rules, tracker, new ResidualCapacity(network, [.. others, .. giver.Begun, .. taker.Begun]));
        if (request.Move is not { } wanted)
        {
            return given.Count + own.Count > 0
                ? [scheduler.Take(giver, Shortened(own)), scheduler.Take(taker, Shortened(given))]
                : throw RequestReader.Refusal($"neither {giver.Name} nor {taker.Name} has a load that has not begun");
        }

        var moved = Chosen(given, wanted);
        return
        [
            scheduler.Take(giver, [[.. given.Except(moved)]]),
            scheduler.Take(taker, Enumerable.Range(0, own.Count + 1).Select(place => (List<Errand>)[.. own[..place], .. moved, .. own[place..]])),
        ];
    }

    /// <summary>Each truck of a swap must first get to the other's work, so a full day may lose up to half of its errands at its two ends.</summary>
    private static IEnumerable<List<Errand>> Shortened(List<Errand> errands) =>
        from dropped in Enumerable.Range(0, errands.Count / 2 + 1)
        from first in Enumerable.Range(0, dropped + 1)
        select errands[first..^(dropped - first)];

    /// <summary>The load, or its whole run: the loads in a row from its site.</summary>
    private static List<Errand> Chosen(List<Errand> errands, LoadMove move)
    {
        var loads = errands.FindAll(errand => errand.Order.Tonnes > 0);
        var index = loads.FindIndex(errand => errand.Order.Leg == move.Leg) is >= 0 and var found
            ? found
            : throw RequestReader.Refusal($"leg {move.Leg} of {move.Truck} is no load that can be moved: it is empty, has begun, or is on board");
        return move.WholeRun
            ? [.. loads[..index].AsEnumerable().Reverse().TakeWhile(IsFromThere).Reverse(), .. loads[index..].TakeWhile(IsFromThere)]
            : [loads[index]];

        bool IsFromThere(Errand errand) => errand.Order.From == loads[index].Order.From;
    }

    private List<Errand> ErrandsOf(TruckState truck) =>
    [
        .. from step in truck.Planned.Index()
           where step.Item.Tonnes > 0 || network.Sites[tracker.IndexOf(step.Item.To)].Kind == SiteKind.Charger
           select new Errand(step.Item, truck.Begun.Concat(truck.Planned.Take(step.Index)).LastOrDefault()?.Arrive ?? default),
    ];

    /// <summary>A load that is on board stays with its truck, so it counts as begun.</summary>
    private TruckState StateOf(string name)
    {
        var truck = roster.Resolve(name);
        var state = network.Handover!.Trucks.FirstOrDefault(each => each.Name == truck)
            ?? new TruckState(truck, day.Fleets.ToList().FindIndex(fleet => fleet.Id == roster.FleetOf(truck)), [], [], IsBroken: false, Cargo.Any);
        return state switch
        {
            { IsBroken: true } => throw RequestReader.Refusal($"{truck} has broken down already"),
            { TurnedAway: not null } => throw RequestReader.Refusal($"{truck} has a load that is turned away"),
            { Cargo: Cargo.OnBoard, Planned: [{ Tonnes: > 0 } load, ..] } =>
                state with { Begun = [.. state.Begun, load], Planned = [.. state.Planned.Skip(1)] },
            _ => state,
        };
    }
}
