using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>The names of the trucks that can work on a day, spare ones included, and the fleet of each.</summary>
internal sealed class TruckRoster
{
    private readonly Dictionary<string, string> fleetOfTruck = [];
    private readonly HashSet<string> outOfService = [];
    private readonly DateOnly date;

    public TruckRoster(Scenario day, Plan orders, IEnumerable<Disruption> disruptions)
    {
        date = day.Date;
        var named = disruptions.Where(change => change.Fleet is not null).ToList();
        foreach (var fleet in day.Fleets)
        {
            // A spare truck has no orders to name it, so it gets the name that a plan would give it.
            var known = orders.Orders.Where(order => order.Fleet == fleet.Id).Select(order => order.Truck)
                .Concat(named.Where(change => change.Fleet == fleet.Id).Select(change => change.Subject));
            var numbered = Enumerable.Range(1, fleet.Trucks).Select(number => Fleet.TruckName(fleet.Id, fleet.Trucks, number));
            foreach (var truck in day.PlatesOf(fleet.Id) ?? known.Concat(numbered).Distinct().Take(fleet.Trucks))
            {
                fleetOfTruck.TryAdd(truck, fleet.Id);
            }
        }

        foreach (var truck in day.Trucks.Where(truck => truck.OutOfService.Contains(day.Date)))
        {
            fleetOfTruck.TryAdd(truck.Plate, truck.Fleet);
            outOfService.Add(truck.Plate);
        }

        Names = new NameIndex(fleetOfTruck.Keys);
    }

    /// <summary>Trucks that are out of service are included, so that a report of one can be told from a mistyped plate.</summary>
    public NameIndex Names { get; }

    public string FleetOf(string truck) => fleetOfTruck[truck];

    public bool IsInService(string truck) => fleetOfTruck.ContainsKey(truck) && !outOfService.Contains(truck);

    /// <summary>The name as the roster spells it. It throws unless that truck is in service.</summary>
    public string Resolve(string name) => Names.Find(name) switch
    {
        null => throw RequestReader.Refusal($"there is no truck {InputText.Quote(name)}{Names.Hint(name)}"),
        var truck when outOfService.Contains(truck) =>
            throw RequestReader.Refusal($"{truck} is out of service on {date:O}, so it has no orders and is no spare"),
        var truck => truck,
    };
}
