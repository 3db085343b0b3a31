using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Checking;

/// <summary>Adds up a plan's money and pollution.</summary>
internal static class PlanPricer
{
    public static PlanFigures Price(Evidence day)
    {
        var tariff = new Tariff(day.Book, day.Scheme);
        var (hauled, bonuses) = (day.Loads.Sum(load => load.Tonnes), day.Loads.Sum(tariff.Bonus));
        return new PlanFigures
        {
            Revenue = hauled * day.Book.Settings.HaulPricePerTonne,
            Bonuses = bonuses,
            FixedCost = day.Tours.Sum(tour => tour[0].Fleet.FixedCost),
            DrivingCost = day.Drives.Sum(tariff.DrivingCost),
            Fees = day.Loads.Sum(tariff.Fee),
            Subsidy = day.Loads.Sum(tariff.FeeForgone) + bonuses,
            DieselLitres = day.Drives.Sum(tariff.DieselLitres),
            TreatmentPollution = day.Loads.Sum(Tariff.TreatmentPollution),
            TonnesHauled = hauled,
            TonnesTreated = day.Loads.Sum(Tariff.TonnesTreated),
            Trucks = day.Book.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => day.Tours.Count(tour => tour[0].Fleet == fleet)),
        };
    }
}
