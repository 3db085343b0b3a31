using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// What fixed tours leave of the quotas for each payload class. One 12 t load from a band of 58 to 60 t leaves a tonnage that 15 t trucks
/// cannot make, so it commits the 12 t class to four more loads there.
/// </summary>
internal sealed class QuotaRemainders(CarrierModel model)
{
    private readonly List<PayloadVector> combinations = [];

    /// <summary>The demand that whole loads of these classes could not meet if this tour were fixed.</summary>
    public long UnservableKg(PartialPlan plan, PayloadClass classes, Tour? tour = null)
    {
        Array.ForEach(tour?.Arcs ?? [], arc => plan.AddLoads(model.Links[arc.Leg], 1));
        var unservableKg = plan.Quotas.Sum(quota => model.Payloads.ListCombinations(quota, classes, combinations));
        Array.ForEach(tour?.Arcs ?? [], arc => plan.AddLoads(model.Links[arc.Leg], -1));
        return unservableKg;
    }

    /// <summary>The quotas that the classes which still have trucks cannot meet.</summary>
    public List<int> Unservable(PartialPlan plan) =>
    [
        .. Enumerable.Range(0, plan.Quotas.Length)
            .Where(quota => model.Payloads.ListCombinations(plan.Quotas[quota], plan.Classes, combinations) > 0),
    ];

    /// <summary>How many average tours it takes to carry the loads that a class is committed to. The class must have a tour.</summary>
    public double CommittedTours(PartialPlan plan, PayloadClass payloadClass)
    {
        var committed = 0.0;
        foreach (var quota in plan.Quotas)
        {
            model.Payloads.ListCombinations(quota, PayloadClass.Both, combinations);
            committed += combinations.Min(combination => combination.Of(payloadClass));
        }

        return committed / plan.Tours.Where(tour => model.ClassOf(tour.Fleet) == payloadClass)
            .Average(tour => tour.Arcs.Count(arc => model.Links[arc.Leg].IsLoaded) * model.Payloads.InLoads(model.PayloadKg(tour.Fleet)));
    }
}
