using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.Verification;

internal static class MeanFigures
{
    /// <summary>The figures of the mean day. Its trucks are rounded.</summary>
    public static PlanFigures Of(IReadOnlyList<PlanFigures> days) => new()
    {
        Revenue = days.Average(day => day.Revenue),
        Bonuses = days.Average(day => day.Bonuses),
        FixedCost = days.Average(day => day.FixedCost),
        DrivingCost = days.Average(day => day.DrivingCost),
        Fees = days.Average(day => day.Fees),
        Charges = days.Average(day => day.Charges),
        Subsidy = days.Average(day => day.Subsidy),
        DieselLitres = days.Average(day => day.DieselLitres),
        TreatmentPollution = days.Average(day => day.TreatmentPollution),
        Kwh = days.Average(day => day.Kwh),
        GridPollution = days.Average(day => day.GridPollution),
        TonnesHauled = days.Average(day => day.TonnesHauled),
        TonnesTreated = days.Average(day => day.TonnesTreated),
        Trucks = days[0].Trucks.Keys.ToDictionary(fleet => fleet, fleet => (int)Math.Round(days.Average(day => day.Trucks[fleet]))),
        Carriers = days[0].Carriers.Keys.ToDictionary(carrier => carrier, carrier => Of([.. days.Select(day => day.Carriers[carrier])])),
    };
}
