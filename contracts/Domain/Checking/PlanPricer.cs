using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Adds up a plan's money and pollution.</summary>
internal static class PlanPricer
{
    public static PlanFigures Price(ResolvedDay day)
    {
        var (pricer, fleets) = (new DrivePricer(day.Facts, day.Scheme), day.Facts.Scenario.Fleets);
        var total = Price(day.Facts, pricer, fleets, day.Drives, day.Tours);
        if (fleets.All(fleet => CarrierOf(fleet) == ""))
        {
            return total;
        }

        var (drives, tours) = (day.Drives.ToLookup(drive => CarrierOf(drive.Fleet)), day.Tours.ToLookup(tour => CarrierOf(tour[0].Fleet)));
        return total with
        {
            Carriers = fleets.GroupBy(CarrierOf).ToDictionary(own => own.Key, own => Price(day.Facts, pricer, own, drives[own.Key], tours[own.Key])),
        };
    }

    private static string CarrierOf(Fleet fleet) => fleet.Carrier ?? "";

    private static PlanFigures Price(
        ScenarioFacts facts, DrivePricer pricer, IEnumerable<Fleet> fleets, IEnumerable<Drive> drives, IEnumerable<List<Drive>> tours)
    {
        var loads = drives.Where(drive => drive.IsLoaded).ToList();
        var (hauled, bonuses, charges) = (loads.Sum(load => load.Tonnes), loads.Sum(pricer.Bonus), drives.Sum(pricer.Charge));
        return new PlanFigures
        {
            Revenue = hauled * facts.Settings.HaulPricePerTonne,
            Bonuses = bonuses,
            FixedCost = tours.Sum(tour => tour[0].Fleet.FixedCost),
            DrivingCost = drives.Sum(pricer.DrivingCost),
            Fees = loads.Sum(pricer.Fee),
            Charges = charges,
            Subsidy = loads.Sum(pricer.FeeForgone) + bonuses - charges,
            DieselLitres = drives.Sum(pricer.DieselLitres),
            TreatmentPollution = loads.Sum(DrivePricer.TreatmentPollution),
            Kwh = drives.Sum(pricer.Kwh),
            GridPollution = drives.Sum(pricer.GridPollution),
            TonnesHauled = hauled,
            TonnesTreated = loads.Sum(DrivePricer.TonnesTreated),
            Trucks = fleets.ToDictionary(fleet => fleet.Id, fleet => tours.Count(tour => tour[0].Fleet.Id == fleet.Id)),
        };
    }
}
