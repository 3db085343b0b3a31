using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The LP relaxation of the carrier's problem, in which trucks may be fractional, solved by primal-dual hybrid gradient (PDHG).
/// An epoch is the run of iterations between two restarts.
/// </summary>
internal sealed class LpRelaxation
{
    private const int IterationsPerEpoch = 250;
    private const int IterationsPerWidening = 16;
    private const int EpochsToConverge = 3, EpochsToEstimate = 2;
    private const double ToleranceWhenHurried = 3e-3;
    private const double ToleranceGrowthOfEstimates = 1.25;

    private readonly CarrierModel model;
    private readonly NodeRows nodes;
    private readonly AggregateRows aggregates;
    private readonly WorkingSet workingSet;
    private long vectorsUpdated;

    public LpRelaxation(CarrierModel model)
    {
        var width = (model.Horizon / AlignedMatrix.Lanes + 1) * AlignedMatrix.Lanes;
        this.model = model;
        (nodes, aggregates, workingSet) = (new NodeRows(model, width), new AggregateRows(model), new WorkingSet(model));
        (Flows, Prices) = (new LegFlows(model, width), new DualPrices(model));
        Tours = new TourColumns(model, nodes.Bays, aggregates);
    }

    /// <summary>Multiplies the dual steps and divides the primal ones.</summary>
    public float PrimalWeight { get; set; }

    public LegFlows Flows { get; }

    public TourColumns Tours { get; }

    public DualPrices Prices { get; }

    /// <summary>Made on first use: its tables are most of the memory, and a relaxation that only keeps a solution needs none.</summary>
    public LongestPaths Paths => field ??= new LongestPaths(model);

    public List<int> Legs => workingSet.Legs;

    /// <summary>Work units: a deterministic stand-in for running time, so that results repeat. One is about two nanoseconds.</summary>
    public long Work => 2 * vectorsUpdated + Paths.Work;

    /// <summary>The primal objective, less the shortfall penalty. The flow is only nearly feasible, so this is not a bound.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var value = Tours.Value - aggregates.Penalty;
            foreach (var leg in Legs)
            {
                value += model.Values[leg] * Flows.Total(leg);
            }

            return value;
        }
    }

    /// <summary>Unmet demand, in main payloads.</summary>
    public double Shortfall => aggregates.Shortfall;

    public bool MeetsDemand => Shortfall < 0.1;

    /// <summary>A plan with no tours, from which to start a dive. It reserves waste for backfill if this relaxation meets all demand.</summary>
    public PartialPlan EmptyPlan() => new(model, []) { ReservesForBackfill = MeetsDemand };

    /// <summary>The fractional number of the fleet's trucks that leave the depot.</summary>
    public double TrucksOut(int fleet) => model.HasBattery(fleet)
        ? Tours.Used.Where(used => used.Tour.Fleet == fleet).Sum(used => used.Trucks)
        : model.LegsFrom[model.DepotNode(fleet)].Sum(leg => (double)Flows.Total(leg));

    /// <summary>Takes a fixed tour's truck out of the solution, so that the rest is a good start for the residual problem.</summary>
    public void Remove(Tour tour)
    {
        Flows.Remove(tour);
        Tours.Remove(tour);
    }

    /// <summary>Warm-starts from another relaxation on the same network, with its flows multiplied by <paramref name="share"/>.</summary>
    public void StartFrom(LpRelaxation that, float share = 1)
    {
        Prices.CopyFrom(that.Prices);
        Flows.CopyFrom(that.Flows, share);
        Tours.CopyFrom(that.Tours, share);
        nodes.CopyFrom(that.nodes);
        aggregates.CopyFrom(that.aggregates);
    }

    /// <summary>
    /// Solves the residual problem until the duality gap stays small for several epochs in a row, and returns the best bound found.
    /// </summary>
    /// <param name="isEstimate">The flows settle long before the gap closes, so an estimate of them accepts a gap that grows with the epochs.</param>
    public BoundProof Solve(PartialPlan plan, Deadline deadline, int maxEpochs = EffortLimits.MaxEpochs, bool isEstimate = false)
    {
        PrimalWeight = (float)model.Scale;
        var (workBefore, needed) = (Work, isEstimate ? EpochsToEstimate : EpochsToConverge);
        var best = new BoundProof(Reprice(plan), Prices.Copy());
        for (int epoch = 0, converged = 0; epoch < maxEpochs && converged < needed; epoch++)
        {
            Iterate(plan, IterationsPerEpoch);
            UpdatePrimalWeight();
            best = Reprice(plan) is var bound && bound < best.Bound ? new BoundProof(bound, Prices.Copy()) : best;
            var gap = Math.Abs(best.Bound - Value) / Math.Max(Math.Abs(best.Bound), model.Scale);
            var isHurried = deadline.HasPassed || Work - workBefore > model.Effort.WorkAtFullTolerance;
            var growth = isEstimate ? Math.Pow(ToleranceGrowthOfEstimates, Math.Max(0, epoch - 5)) : 1;
            var tolerance = Math.Min(ToleranceWhenHurried, model.Effort.Tolerance * growth);
            converged = isHurried && gap < ToleranceWhenHurried ? needed : gap < tolerance ? converged + 1 : 0;
        }

        return best;
    }

    /// <summary>Prices every leg at the current duals, updates the working set, and returns the Lagrangian bound.</summary>
    public double Reprice(PartialPlan plan)
    {
        var bound = Paths.Bound(plan, Prices);
        workingSet.Update(Paths, Flows, Prices);
        Tours.Update(plan, Paths, Prices);
        return bound;
    }

    /// <summary>Runs one epoch on the working set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate(PartialPlan plan, int iterations)
    {
        workingSet.Prune(plan);
        nodes.Clear();
        aggregates.Clear();
        Flows.SetColumns(Legs, nodes, aggregates, PrimalWeight);
        Tours.BeginEpoch(plan, PrimalWeight);
        nodes.BeginEpoch(plan, Prices, Paths, PrimalWeight);
        aggregates.BeginEpoch(plan, Prices, PrimalWeight);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var halpern = new Halpern(iteration, isLast: iteration == iterations - 1);
            if (iteration % IterationsPerWidening == 0)
            {
                Flows.WidenRanges(nodes, aggregates);
            }

            vectorsUpdated += Flows.Size / AlignedMatrix.Lanes;
            Flows.Step(halpern, nodes, aggregates);
            Tours.Step(halpern);
            nodes.Step(halpern);
            aggregates.Step(halpern);
        }

        nodes.Bays.CopyPricesTo(Prices);
        aggregates.CopyPricesTo(Prices);
        vectorsUpdated += (long)iterations
            * (Tours.Size / 2 + 2 * model.NodeCount * (model.Horizon / AlignedMatrix.Lanes + 1) + 5 * model.Quotas.Length);
    }

    /// <summary>Moves the primal weight part of the way towards the value at which the primal and dual iterates move about equally far.</summary>
    private void UpdatePrimalWeight()
    {
        var ratio = (nodes.Movement() + aggregates.Movement()) / (Flows.Movement + Tours.Movement);
        if (ratio is > 0 and < double.PositiveInfinity)
        {
            PrimalWeight = (float)Math.Clamp(PrimalWeight * Math.Pow(0.3 * ratio, 0.2), model.Scale / 50, model.Scale * 5);
        }
    }
}
