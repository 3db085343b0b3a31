using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Rounding;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Rounds a day with three or more payloads. The relaxation keeps loads whole for only two classes, so a dive among several payloads of one
/// class leaves tonnages that none of them can carry. So the payloads that the relaxation leaves idle are removed, and the others are fixed
/// one at a time, the least used first, until two remain.
/// </summary>
internal sealed class PayloadDecomposition(int seed, bool isQuick, Deadline deadline, Action<double>? reportShare)
{
    private const double IdleTrucks = 0.05;

    /// <summary>A plan that meets all demand. Null if none was found, or the day has too few payloads or trucks for the method.</summary>
    public PartialPlan? Plan(CarrierSolver solver)
    {
        var trucksOut = TrucksByPayload(solver);
        return trucksOut.Count > 2 && trucksOut.Values.Count(trucks => trucks >= IdleTrucks) > 1 && trucksOut.Values.Sum() >= RoundingEffort.FewTrucks
            && Tours(solver, trucksOut) is { } tours && new PartialPlan(solver.Model, tours) is { UnservedKg: 0 } plan
            ? plan
            : null;
    }

    private static Dictionary<long, double> TrucksByPayload(CarrierSolver solver) => solver.Model.Network.Fleets.Index()
        .Where(fleet => fleet.Item.Trucks > 0)
        .AggregateBy(fleet => fleet.Item.PayloadKg, 0.0, (trucks, fleet) => trucks + solver.Relaxation.TrucksOut(fleet.Index)).ToDictionary();

    private static Network Without(Network network, Func<long, bool> isRemoved) =>
        network with { Fleets = [.. network.Fleets.Select(fleet => isRemoved(fleet.PayloadKg) ? fleet with { Trucks = 0 } : fleet)] };

    private List<Tour>? Tours(Network network, double[] values)
    {
        var solver = new CarrierSolver(network, values, deadline);
        return Tours(solver, TrucksByPayload(solver));
    }

    private List<Tour>? Tours(CarrierSolver solver, Dictionary<long, double> trucksOut)
    {
        var model = solver.Model;
        if (!solver.Relaxation.MeetsDemand)
        {
            return null;
        }

        if (trucksOut.Count <= 2)
        {
            return solver.Heuristic(seed, isQuick, reportShare).Plan(solver.Proof).Plan.Tours;
        }

        var used = trucksOut.Keys.OrderByDescending(payloadKg => trucksOut[payloadKg])
            .Where((payloadKg, rank) => rank < 2 || trucksOut[payloadKg] >= IdleTrucks).ToList();
        var network = Without(model.Network, payloadKg => !used.Contains(payloadKg));
        if (used.Count == 2)
        {
            return Tours(network, model.Values);
        }

        var first = new CarrierSolver(new CarrierModel(network, model.Values, mainKg: used[^1]), deadline).Heuristic(seed, isQuick).FirstClass();
        var rest = Without(first.ResidualNetwork(), payloadKg => payloadKg == used[^1]);
        return Tours(rest, model.Values) is { } others ? [.. first.Tours, .. others] : null;
    }
}
