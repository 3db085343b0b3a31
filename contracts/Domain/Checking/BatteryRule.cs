using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>A truck with a battery leaves the depot full, may call at chargers, and never arrives anywhere below its reserve.</summary>
internal static class BatteryRule
{
    /// <summary>One message for each truck, at the first leg that it cannot finish.</summary>
    public static IEnumerable<string> Violations(ResolvedDay day) =>
        from tour in day.Tours
        let fleet = tour[0].Fleet
        from stop in Charges(day.Facts, tour).Where(stop => !stop.Drive.HasBegun && stop.OnArrival < LeastCharge(day.Facts, fleet)).Take(1)
        select $"{stop.Drive} reaches {stop.Drive.To.Id} with {stop.OnArrival:0.###} kWh, below its reserve of {Reserve(day.Facts, fleet):0.###} kWh";

    public static IEnumerable<string> ChargerLeg(ResolvedDay day) =>
        from visit in day.Visits
        where visit.To.Kind == SiteKind.Charger && !HasBattery(visit.Fleet)
        select $"{visit} goes to the charger {visit.To.Id}, and {visit.Fleet.Id} has no battery";

    public static bool HasBattery(Fleet fleet) => fleet.BatteryKwh > 0;

    /// <summary>The reserve, less the tolerance.</summary>
    public static double LeastCharge(ScenarioFacts facts, Fleet fleet) => Reserve(facts, fleet) - ScenarioFacts.Tolerance;

    /// <summary>A truck that is turned away and goes home has its load on board, though it delivers none.</summary>
    public static double KwhUsed(Drive drive) => (drive.Road?.Km ?? 0)
        * (drive.IsLoaded || drive is { To.Kind: SiteKind.Depot, Gates: [_, ..] } ? drive.Fleet.KwhPerKmLoaded : drive.Fleet.KwhPerKmEmpty);

    /// <summary>What one call at the site adds to a battery that has room for it.</summary>
    public static double KwhAdded(ScenarioFacts facts, Site site) =>
        site.Kind == SiteKind.Charger ? site.ChargeKw * facts.ServiceMinutes(site) / 60 : 0;

    /// <summary>The charge at the end of each leg. Empty for a truck without a battery.</summary>
    public static IEnumerable<(Drive Drive, double OnArrival, double AfterService)> Charges(ScenarioFacts facts, List<Drive> tour)
    {
        var full = tour[0].Fleet.BatteryKwh ?? 0;
        var charge = full;
        for (var index = 0; index < tour.Count && full > 0; index++)
        {
            var drive = tour[index];
            var onArrival = charge - KwhUsed(drive);
            var isClosed = ReplanRules.FindsClosed(facts, drive, tour.ElementAtOrDefault(index + 1));
            charge = isClosed ? onArrival : Math.Min(full, onArrival + KwhAdded(facts, drive.To));
            yield return (drive, onArrival, charge);
        }
    }

    private static double Reserve(ScenarioFacts facts, Fleet fleet) => facts.Settings.BatteryReserve * (fleet.BatteryKwh ?? 0);
}
