using CwPipeline.Core.Verification;

namespace CwPipeline.Reporting.Views;

/// <summary>How one fleet's batteries fare under the orders.</summary>
/// <param name="LowestKwh">The least charge with which any of its trucks arrives anywhere.</param>
internal sealed record BatteryUse(string Fleet, double BatteryKwh, double LowestKwh, int ChargingStops, double ChargedKwh)
{
    public double LowestPercent => 100 * LowestKwh / BatteryKwh;

    /// <summary>One for each fleet that has batteries and sends out a truck.</summary>
    public static List<BatteryUse> Of(CheckedDay day) =>
    [
        .. from fleet in day.Scenario.Fleets
           where fleet.BatteryKwh > 0
           let stops = day.Dispatch.Plan.Orders.Where(order => order.Fleet == fleet.Id).Select(order => order.Truck).Distinct()
               .SelectMany(truck => day.Logs[truck].Stops).ToList()
           where stops.Count > 0
           let charges = stops.Select(stop => stop.KwhAfterService - stop.KwhOnArrival ?? 0).Where(kwh => kwh > 0).ToList()
           select new BatteryUse(
               fleet.Id, fleet.BatteryKwh!.Value, Math.Max(0, stops.Min(stop => stop.KwhOnArrival) ?? 0), charges.Count, charges.Sum()),
    ];
}
