using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Adds up a plan's money and pollution.</summary>
internal static class PlanPricer
{
    public static PlanFigures Price(Evidence day)
    {
        var (book, settings) = (day.Book, day.Book.Settings);
        var fees = day.Scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);
        var bonusRates = day.Scheme.Bonuses.ToDictionary(bonus => bonus.Fleet, bonus => bonus.PerLoadedKm);
        var treated = day.Loads.Where(load => load.To.Kind == SiteKind.Facility).ToList();
        var driven = day.Drives
            .Where(drive => drive.Road is not null)
            .Where(drive => !book.PaperRules || (drive.From.Kind != SiteKind.Depot && drive.To.Kind != SiteKind.Depot))
            .Select(drive => (Drive: drive, Road: drive.Road!.Value))
            .ToList();

        var hauled = day.Loads.Sum(load => load.Tonnes);
        var bonuses = day.Loads.Sum(load => bonusRates.GetValueOrDefault(load.Fleet.Id) * (load.Road?.Km ?? 0));
        return new PlanFigures
        {
            Revenue = hauled * settings.HaulPricePerTonne,
            Bonuses = bonuses,
            FixedCost = day.Tours.Sum(tour => tour[0].Fleet.FixedCost),
            DrivingCost = driven.Sum(leg =>
                leg.Drive.Fleet.DrivingCostPerHour * book.DrivingIntervals(leg.Road) * settings.IntervalMinutes / 60),
            Fees = treated.Sum(load => load.Tonnes * FeeOn(load)),
            Subsidy = treated.Sum(load => load.Tonnes * (settings.MarketFeeOf(load.Material) - FeeOn(load))) + bonuses,
            DieselLitres = driven.Where(leg => leg.Drive.Fleet.Power == Power.Diesel).Sum(leg =>
                settings.Emissions.DieselLitres(leg.Road.Km, leg.Drive.Fleet.EmptyWeight + leg.Drive.Tonnes, book.SpeedKmh(leg.Road))),
            TreatmentPollution = treated.Sum(load => load.Tonnes * load.To.PollutionPerTonne),
            TonnesHauled = hauled,
            TonnesTreated = treated.Sum(load => load.Tonnes),
            Trucks = book.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => day.Tours.Count(tour => tour[0].Fleet == fleet)),
        };

        double FeeOn(Drive load) => fees.GetValueOrDefault((load.To.Id, load.Fleet.Id, load.Material), settings.MarketFeeOf(load.Material));
    }
}
