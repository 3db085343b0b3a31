using CwPipeline.Core.Replanning;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>What differs between two revisions of a day. Changed trucks are only counted here; <see cref="Trucks"/> lists them.</summary>
internal sealed record Comparison(
    DaySummary Before, DaySummary After, IReadOnlyList<DemandChange> Demand, IReadOnlyList<RateChange> Rates, int ChangedTrucks, int UnchangedTrucks)
{
    public static Comparison Of(DispatchSchedule earlier, DispatchSchedule later)
    {
        var (before, after) = (earlier.Day, later.Day);
        var changed = OrderChange.Between(before.Dispatch.Plan, after.Dispatch.Plan);
        var (oldDemand, newDemand, oldRates, newRates) = (DemandOf(before), DemandOf(after), before.Scheme.Rates(), after.Scheme.Rates());
        return new Comparison(
            DaySummary.Of(earlier),
            DaySummary.Of(later),
            [
                .. oldDemand.Keys.Union(newDemand.Keys)
                    .Select(row => new DemandChange(row.Site, row.Material, oldDemand.GetValueOrDefault(row), newDemand.GetValueOrDefault(row)))
                    .Where(change => change.Before != change.After),
            ],
            [
                .. oldRates.Keys.Union(newRates.Keys).Select(rate => new RateChange(
                        rate.Facility, rate.Fleet, rate.Material, oldRates.GetValueOrDefault(rate, rate.AtMarket(before.Scenario)),
                        newRates.GetValueOrDefault(rate, rate.AtMarket(after.Scenario)), rate.Kind))
                    .Where(change => change.Before != change.After),
            ],
            changed.Count,
            after.Dispatch.Plan.Orders.Select(order => order.Truck).Except(changed.Select(change => change.Truck)).Count());
    }

    public static IEnumerable<TruckChange> Trucks(DispatchSchedule before, DispatchSchedule after)
    {
        var (old, current) = (before.Trucks.ToLookup(truck => truck.Truck), after.Trucks.ToLookup(truck => truck.Truck));
        return OrderChange.Between(before.Day.Dispatch.Plan, after.Day.Dispatch.Plan).Select(change => new TruckChange(
            change.Truck, change.Kind, change.FromLeg, after.Day.Local(change.FromTime),
            old[change.Truck].SingleOrDefault(), current[change.Truck].SingleOrDefault()));
    }

    private static Dictionary<(string Site, string Material), double> DemandOf(CheckedDay day) =>
        day.Scenario.Demand.ToDictionary(row => (row.Site, row.Material), row => row.Tonnes);
}

internal sealed record DemandChange(string Site, string Material, double Before, double After);

/// <param name="Facility">Null for a bonus or a charge.</param>
internal sealed record RateChange(string? Facility, string Fleet, string? Material, double Before, double After, RateKind Kind);

internal sealed record TruckChange(string Truck, ChangeKind Kind, int FromLeg, DateTimeOffset FromTime, TruckDay? Before, TruckDay? After);
