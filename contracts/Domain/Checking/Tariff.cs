using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>What one drive earns, costs and emits under a scheme.</summary>
internal sealed class Tariff(Rulebook book, Scheme scheme)
{
    private readonly Settings settings = book.Settings;
    private readonly Dictionary<string, double> bonuses = scheme.Bonuses.ToDictionary(bonus => bonus.Fleet, bonus => bonus.PerLoadedKm);
    private readonly Dictionary<(string, string, string), double> fees =
        scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);

    public static double TonnesTreated(Drive drive) => drive.To.Kind == SiteKind.Facility ? drive.Tonnes : 0;

    public static double TreatmentPollution(Drive drive) => TonnesTreated(drive) * drive.To.PollutionPerTonne;

    /// <summary>The drive out of the depot bears the truck's fixed cost.</summary>
    public double Profit(Drive drive) => drive.Tonnes * settings.HaulPricePerTonne + Bonus(drive) - DrivingCost(drive) - Fee(drive)
        - (drive.From.Kind == SiteKind.Depot ? drive.Fleet.FixedCost : 0);

    public double Pollution(Drive drive) => DieselLitres(drive) + TreatmentPollution(drive);

    public double Bonus(Drive drive) => drive.IsLoaded ? bonuses.GetValueOrDefault(drive.Fleet.Id) * (drive.Road?.Km ?? 0) : 0;

    public double Fee(Drive drive) => TonnesTreated(drive) * FeePerTonne(drive);

    public double FeeForgone(Drive drive) => TonnesTreated(drive) * (settings.MarketFeeOf(drive.Material) - FeePerTonne(drive));

    public double DrivingCost(Drive drive) =>
        PaidRoad(drive) is { } road ? drive.Fleet.DrivingCostPerHour * book.DrivingIntervals(road) * settings.IntervalMinutes / 60 : 0;

    public double DieselLitres(Drive drive) => drive.Fleet.Power == Power.Diesel && PaidRoad(drive) is { } road
        ? settings.Emissions.DieselLitres(road.Km, drive.Fleet.EmptyWeight + drive.Tonnes, book.SpeedKmh(road))
        : 0;

    private double FeePerTonne(Drive drive) =>
        fees.GetValueOrDefault((drive.To.Id, drive.Fleet.Id, drive.Material), settings.MarketFeeOf(drive.Material));

    private Road? PaidRoad(Drive drive) =>
        book.PaperRules && (drive.From.Kind == SiteKind.Depot || drive.To.Kind == SiteKind.Depot) ? null : drive.Road;
}
