using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>The carrier's problem with divisible trucks, solved by primal-dual hybrid gradient in restarted epochs.</summary>
internal sealed class RelaxedCarrier
{
    private const int IterationsPerEpoch = 250;
    private const int MostEpochs = 80;
    private const int CalmEpochs = 3;
    private const double Tolerance = 1e-4;
    private const double HurriedTolerance = 3e-3;

    private readonly CarrierModel model;
    private readonly NodeRows nodes;
    private readonly TallyRows tallies;
    private readonly WorkingSet workingSet;
    private long vectorsUpdated;

    public RelaxedCarrier(CarrierModel model)
    {
        var width = (model.Horizon / Timelines.Lanes + 1) * Timelines.Lanes;
        this.model = model;
        (nodes, tallies, workingSet) = (new NodeRows(model, width), new TallyRows(model), new WorkingSet(model));
        (Flows, Prices, Tours) = (new LegFlows(model, width), new Prices(model), new BestTours(model));
    }

    /// <summary>Multiplies the dual steps and divides the primal ones.</summary>
    public float PrimalWeight { get; set; }

    public LegFlows Flows { get; }

    public Prices Prices { get; }

    public BestTours Tours { get; }

    public List<int> Legs => workingSet.Legs;

    /// <summary>A count of steps that stands in for time, so that results repeat. One takes about two nanoseconds.</summary>
    public long Work => 2 * vectorsUpdated + Tours.Work;

    /// <summary>The flow's value, less the price of its shortfall. The flow is only nearly feasible, so this is no bound.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var value = -model.ShortfallPrice * tallies.Shortfall;
            foreach (var leg in Legs)
            {
                value += model.Values[leg] * Flows.Total(leg);
            }

            return value;
        }
    }

    public double Shortfall => tallies.Shortfall;

    public bool MeetsDemand => Shortfall < 0.1;

    /// <summary>The day with no tour fixed, for a dive along this flow.</summary>
    public Remainder WholeDay() => new(model, []) { SavesForBackfill = MeetsDemand };

    public double TrucksOut(int fleet) => model.LegsFrom[model.DepotNode(fleet)].Sum(leg => (double)Flows.Total(leg));

    /// <summary>Takes another relaxation's solution, on the same network, as the starting point.</summary>
    public void StartFrom(RelaxedCarrier that, float share = 1)
    {
        Prices.CopyFrom(that.Prices);
        Flows.CopyFrom(that.Flows, share);
        nodes.CopyFrom(that.nodes);
        tallies.CopyFrom(that.tallies);
    }

    /// <summary>Iterates until the flow's value stays close to the best bound found, and returns that bound.</summary>
    public Proof Solve(Remainder remainder, Deadline deadline, int mostEpochs = MostEpochs)
    {
        PrimalWeight = (float)model.Scale;
        var best = new Proof(Price(remainder), Prices.Copy());
        for (int epoch = 0, calm = 0; epoch < mostEpochs && calm < CalmEpochs; epoch++)
        {
            Iterate(remainder, IterationsPerEpoch);
            Rebalance();
            best = Price(remainder) is var bound && bound < best.Bound ? new Proof(bound, Prices.Copy()) : best;
            var gap = Math.Abs(best.Bound - Value) / Math.Max(Math.Abs(best.Bound), model.Scale);
            calm = deadline.HasPassed && gap < HurriedTolerance ? CalmEpochs : gap < Tolerance ? calm + 1 : 0;
        }

        return best;
    }

    /// <summary>Prices every leg, renews the working set, and returns the bound that the current prices prove.</summary>
    public double Price(Remainder remainder)
    {
        var bound = Tours.Bound(remainder, Prices);
        workingSet.Renew(Tours, Flows, Prices);
        return bound;
    }

    /// <summary>Runs one epoch on the working set.</summary>
    public void Iterate(Remainder remainder, int iterations)
    {
        if (WideLanes.AreFast)
        {
            Iterate<WideLanes>(remainder, iterations);
        }
        else
        {
            Iterate<NativeLanes>(remainder, iterations);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate<T>(Remainder remainder, int iterations)
        where T : struct, ILanes<T>
    {
        workingSet.Prune(remainder);
        nodes.Clear();
        tallies.Clear();
        Flows.Select(Legs, nodes, tallies, PrimalWeight);
        nodes.Begin<T>(remainder, Prices, Tours, PrimalWeight);
        tallies.Begin(remainder, Prices, PrimalWeight);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var halpern = new Halpern(iteration, isLast: iteration == iterations - 1);
            Flows.Step<T>(halpern, nodes, tallies);
            nodes.Step<T>(halpern);
            tallies.Step(halpern);
        }

        nodes.Report(Prices);
        tallies.Report(Prices);
        vectorsUpdated += (long)iterations * (Flows.Size + 2 * model.NodeCount * (model.Horizon / Timelines.Lanes + 1) + 5 * model.Quotas.Length);
    }

    /// <summary>Moves the primal weight part of the way to where flows and prices would have travelled about equally far.</summary>
    private void Rebalance()
    {
        var ratio = (nodes.Movement() + tallies.Movement()) / Flows.Movement;
        if (ratio is > 0 and < double.PositiveInfinity)
        {
            PrimalWeight = (float)Math.Clamp(PrimalWeight * Math.Pow(0.6 * ratio, 0.2), model.Scale / 12, model.Scale * 12);
        }
    }
}
