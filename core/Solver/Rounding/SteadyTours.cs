using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Lets drivers repeat their runs. Where two trucks of a fleet are at one node at the same time, they can swap the rest of their days
/// without changing any arc, and so any figure. A swap is made if the two then drive fewer different roads, and their batteries last.
/// </summary>
internal sealed class SteadyTours(CarrierModel model, List<Tour> tours)
{
    private const int MaxPasses = 20;

    private readonly HashSet<int> sites = [];
    private readonly HashSet<(int, int)> roads = [];

    /// <summary>The tours as they are, unless the scenario asks for steady ones or uses other rules of the road.</summary>
    public static IReadOnlyList<Tour> Of(CarrierModel model, IReadOnlyList<Tour> tours) =>
        model.Network.Scenario is null or { Settings.SteadyTours: false } ? tours : new SteadyTours(model, [.. tours]).Improve();

    private List<Tour> Improve()
    {
        var batteries = Enumerable.Range(0, model.FleetCount).Select(fleet => new Battery(model, fleet)).ToList();
        for (var (pass, hasSwapped) = (0, true); hasSwapped && pass < MaxPasses; pass++)
        {
            hasSwapped = false;
            var visitors = tours.Index().SelectMany(tour => tour.Item.Arcs.Select(arc => model.Links[arc.Leg]).Where(link => !link.GoesHome)
                .Select(link => link.To).Distinct().Select(node => (Node: node, Tour: tour.Index)))
                .ToLookup(visit => visit.Node, visit => visit.Tour);
            foreach (var node in visitors)
            {
                foreach (var (first, second) in node.SelectMany(first => node.Where(second => second > first), (first, second) => (first, second)))
                {
                    hasSwapped |= TrySwap(first, second, node.Key, batteries[tours[first].Fleet]);
                }
            }
        }

        return tours;
    }

    private bool TrySwap(int first, int second, int node, Battery battery)
    {
        var (one, other) = (tours[first].Arcs, tours[second].Arcs);
        foreach (var (cut, freeAt) in StaysAt(one, node))
        {
            foreach (var (otherCut, _) in StaysAt(other, node)
                .Where(stay => stay.FreeAt <= one[cut].Departure && freeAt <= other[stay.Cut].Departure))
            {
                Arc[] newOne = [.. one[..cut], .. other[otherCut..]], newOther = [.. other[..otherCut], .. one[cut..]];
                if (Variety(newOne) + Variety(newOther) < Variety(one) + Variety(other) && IsUseful(newOne) && IsUseful(newOther))
                {
                    (tours[first], tours[second]) = (tours[first] with { Arcs = newOne }, tours[second] with { Arcs = newOther });
                    return true;
                }
            }
        }

        return false;

        bool IsUseful(Arc[] arcs) => arcs.Any(arc => model.Links[arc.Leg].IsLoaded) && battery.Lasts(arcs);
    }

    /// <summary>Each arc that leaves the node, with the time from which the truck was free there.</summary>
    private IEnumerable<(int Cut, int FreeAt)> StaysAt(Arc[] arcs, int node) => Enumerable.Range(1, arcs.Length - 1)
        .Where(cut => model.Links[arcs[cut].Leg].From == node).Select(cut => (cut, arcs[cut - 1].Departure + model.Links[arcs[cut - 1].Leg].Lead));

    /// <summary>What a driver has to learn: the different sites, which count double, and the different roads.</summary>
    private int Variety(Arc[] arcs)
    {
        sites.Clear();
        roads.Clear();
        foreach (var leg in arcs.Select(arc => model.Network.Legs[arc.Leg]).Where(leg => !leg.IsBreak))
        {
            sites.Add(leg.To);
            roads.Add((leg.From, leg.To));
        }

        return 2 * sites.Count + roads.Count;
    }
}
