using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Checking;

/// <summary>Adds up a plan's money and pollution.</summary>
internal static class PlanPricer
{
    public static PlanFigures Price(ResolvedDay day)
    {
        var pricer = new DrivePricer(day.Facts, day.Scheme);
        var (hauled, bonuses) = (day.Loads.Sum(load => load.Tonnes), day.Loads.Sum(pricer.Bonus));
        return new PlanFigures
        {
            Revenue = hauled * day.Facts.Settings.HaulPricePerTonne,
            Bonuses = bonuses,
            FixedCost = day.Tours.Sum(tour => tour[0].Fleet.FixedCost),
            DrivingCost = day.Drives.Sum(pricer.DrivingCost),
            Fees = day.Loads.Sum(pricer.Fee),
            Subsidy = day.Loads.Sum(pricer.FeeForgone) + bonuses,
            DieselLitres = day.Drives.Sum(pricer.DieselLitres),
            TreatmentPollution = day.Loads.Sum(DrivePricer.TreatmentPollution),
            TonnesHauled = hauled,
            TonnesTreated = day.Loads.Sum(DrivePricer.TonnesTreated),
            Trucks = day.Facts.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => day.Tours.Count(tour => tour[0].Fleet == fleet)),
        };
    }
}
