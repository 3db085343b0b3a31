using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>What one drive earns, costs and emits under a scheme.</summary>
internal sealed class DrivePricer(ScenarioFacts facts, Scheme scheme)
{
    private readonly Settings settings = facts.Settings;
    private readonly Dictionary<string, double> bonuses = scheme.Bonuses.ToDictionary(bonus => bonus.Fleet, bonus => bonus.PerLoadedKm);
    private readonly Dictionary<string, double> charges = scheme.Charges.ToDictionary(charge => charge.Fleet, charge => charge.PerKm);
    private readonly Dictionary<(string, string, string), double> fees =
        scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);

    public static double TonnesTreated(Drive drive) => drive.To.Kind == SiteKind.Facility ? drive.Tonnes : 0;

    public static double TreatmentPollution(Drive drive) => TonnesTreated(drive) * drive.To.PollutionPerTonne;

    /// <summary>The truck's fixed cost is charged to its drive out of the depot.</summary>
    public double Profit(Drive drive) => drive.Tonnes * settings.HaulPricePerTonne + Bonus(drive) - DrivingCost(drive) - Fee(drive) - Charge(drive)
        - (drive.From.Kind == SiteKind.Depot ? drive.Fleet.FixedCost : 0);

    public double Pollution(Drive drive) => DieselLitres(drive) + TreatmentPollution(drive) + GridPollution(drive);

    public double Bonus(Drive drive) => drive.IsLoaded ? bonuses.GetValueOrDefault(drive.Fleet.Id) * (drive.Road?.Km ?? 0) : 0;

    public double Charge(Drive drive) => charges.GetValueOrDefault(drive.Fleet.Id) * (PaidRoad(drive)?.Km ?? 0);

    public double Fee(Drive drive) => TonnesTreated(drive) * FeePerTonne(drive);

    public double FeeForgone(Drive drive) => TonnesTreated(drive) * (settings.MarketFeeAt(drive.To, drive.Material) - FeePerTonne(drive));

    public double DrivingCost(Drive drive) => PaidRoad(drive) is { } road
        ? drive.Fleet.DrivingCostPerHour * drive.Travel.Intervals * settings.IntervalMinutes / 60 + drive.Fleet.CostPerKm * road.Km
        : 0;

    public double Kwh(Drive drive) => PaidRoad(drive) is null ? 0 : BatteryRule.KwhUsed(drive);

    public double GridPollution(Drive drive) => Kwh(drive) * settings.PollutionPerKwh;

    public double DieselLitres(Drive drive) => drive.Fleet.Power == Power.Diesel && PaidRoad(drive) is { } road
        ? settings.Emissions.DieselLitres(road.Km, drive.Fleet.EmptyWeight + drive.Tonnes, drive.Travel.SpeedKmh)
        : 0;

    private double FeePerTonne(Drive drive) =>
        fees.GetValueOrDefault((drive.To.Id, drive.Fleet.Id, drive.Material), settings.MarketFeeAt(drive.To, drive.Material));

    /// <summary>The road on which cost, fuel and charges are counted. Null for a depot leg under the paper's rules, where it is free.</summary>
    private Road? PaidRoad(Drive drive) =>
        facts.PaperRules && (drive.From.Kind == SiteKind.Depot || drive.To.Kind == SiteKind.Depot) ? null : drive.Road;
}
