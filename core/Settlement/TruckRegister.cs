using System.Globalization;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>The trucks that are in a fleet: by plate, by their name in the orders, or by number in a fleet that lists no plates.</summary>
internal sealed class TruckRegister
{
    private readonly Dictionary<string, KnownTruck> byName;
    private readonly ILookup<string, KnownTruck> byKey;
    private readonly Dictionary<string, Fleet> numbered;
    private readonly NameIndex numberedNames;

    public TruckRegister(Scenario day, Plan? orders)
    {
        byName = day.Trucks.Select(truck => new KnownTruck(truck.Plate, truck.Fleet, truck.OutOfService.Contains(day.Date)))
            .Concat((orders?.Orders ?? []).Select(order => new KnownTruck(order.Truck, order.Fleet)))
            .DistinctBy(truck => truck.Name).Where(truck => day.Fleets.Any(fleet => fleet.Id == truck.Fleet)).ToDictionary(truck => truck.Name);
        byKey = byName.Values.ToLookup(truck => InputText.Key(truck.Name));
        numbered = day.Fleets.Where(fleet => day.Trucks.All(truck => truck.Fleet != fleet.Id)).ToDictionary(fleet => fleet.Id);
        numberedNames = new NameIndex(numbered.Keys);
    }

    /// <summary>Spaces, dots and dashes in a plate are ignored, since every weighbridge writes them differently.</summary>
    public KnownTruck? Find(string name) =>
        byName.GetValueOrDefault(name) ?? (byKey[InputText.Key(name)].ToList() is [var only] ? only : ByNumber(InputText.Normalize(name)));

    private KnownTruck? ByNumber(string name) =>
        name.LastIndexOf('-') is > 0 and var dash && numberedNames.Find(name[..dash]) is { } fleet
        && int.TryParse(name.AsSpan(dash + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number >= 1 && number <= numbered[fleet].Trucks
            ? new KnownTruck(Fleet.TruckName(fleet, numbered[fleet].Trucks, number), fleet)
            : null;
}

internal sealed record KnownTruck(string Name, string Fleet, bool IsOutOfService = false);
