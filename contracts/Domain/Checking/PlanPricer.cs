using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Checking;

/// <summary>Adds up a plan's money and pollution.</summary>
internal static class PlanPricer
{
    public static PlanFigures Price(Evidence day)
    {
        var pricer = new Tariff(day.Book, day.Scheme);
        var (hauled, bonuses) = (day.Loads.Sum(load => load.Tonnes), day.Loads.Sum(pricer.Bonus));
        return new PlanFigures
        {
            Revenue = hauled * day.Book.Settings.HaulPricePerTonne,
            Bonuses = bonuses,
            FixedCost = day.Tours.Sum(tour => tour[0].Fleet.FixedCost),
            DrivingCost = day.Drives.Sum(pricer.DrivingCost),
            Fees = day.Loads.Sum(pricer.Fee),
            Subsidy = day.Loads.Sum(pricer.FeeForgone) + bonuses,
            DieselLitres = day.Drives.Sum(pricer.DieselLitres),
            TreatmentPollution = day.Loads.Sum(Tariff.TreatmentPollution),
            TonnesHauled = hauled,
            TonnesTreated = day.Loads.Sum(Tariff.TonnesTreated),
            Trucks = day.Book.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => day.Tours.Count(tour => tour[0].Fleet == fleet)),
        };
    }
}
