using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The LP rows on whole-day totals: trucks per fleet (equation 2) and the quotas (equations 24 to 27). A quota has one row per payload
/// class, and the pair must lie in its <see cref="LoadHull"/>. Penalised slack variables absorb any shortfall.
/// </summary>
internal sealed class AggregateRows
{
    private readonly CarrierModel model;
    private readonly LoadHull[] hulls;
    private readonly List<PayloadVector> combinations = [];
    private readonly List<int> openQuotas = [];
    private readonly double[] prices;
    private readonly double[] anchors;
    private readonly double[] shortfalls;
    private readonly double[] shortfallAnchors;
    private readonly double[] firstPrices;
    private readonly (double Fewest, double Most)[] trucks;

    // Until the epoch begins these add up each row's absolute coefficients; then they hold its dual step size σ.
    private readonly double[] steps;
    private double primalWeight;
    private double shortfallStep;
    private double unavoidableShortfall;

    public AggregateRows(CarrierModel model)
    {
        this.model = model;
        hulls = [.. model.Quotas.Select(_ => new LoadHull())];
        DummyRow = OfFleet(model.FleetCount);
        (Duals, Activity) = (new float[DummyRow + 1], new float[DummyRow + 1]);
        (prices, anchors, steps) = (new double[DummyRow + 1], new double[DummyRow + 1], new double[DummyRow + 1]);
        (shortfalls, shortfallAnchors, trucks) = (new double[OfFleet(0)], new double[OfFleet(0)], new (double, double)[model.FleetCount]);
        firstPrices = new double[OfFleet(0)];
    }

    /// <summary>A dummy row whose dual is always zero, so that the kernel can treat every leg as having exactly two rows.</summary>
    public int DummyRow { get; }

    /// <summary>By row, the dual price negated: the term added to a leg's reduced cost per unit of its coefficient.</summary>
    public float[] Duals { get; }

    /// <summary>By row, coefficient × reflected flow as the primal step has added it up. The dual step consumes and clears it.</summary>
    public float[] Activity { get; }

    /// <summary>Main payloads that the relaxation leaves unserved.</summary>
    public double Shortfall => unavoidableShortfall + shortfalls.Sum();

    public double Penalty =>
        model.ShortfallPrice * Shortfall - shortfalls.Select((loads, row) => Math.Min(1, loads) * (model.ShortfallPrice - firstPrices[row])).Sum();

    /// <summary>The leg's two rows, and its coefficient in both: one truck in its fleet's row, or its payload in its quotas' rows.</summary>
    public (int First, int Second, float Weight) RowsOf(in Link link) => link.LeavesDepot
        ? (OfFleet(link.Fleet), DummyRow, 1)
        : (OfQuota(link.FromQuota, link.PayloadKg), OfQuota(link.ToQuota, link.PayloadKg),
            (float)model.Payloads.InLoads(link.PayloadKg));

    public void Clear() => Array.Clear(steps);

    public void CopyFrom(AggregateRows that) => that.shortfalls.CopyTo(shortfalls, 0);

    public void AddCoefficient(int row, double weight) => steps[row] += weight;

    /// <summary>Sets the hulls, step sizes and anchors for an epoch. The coefficients of the whole working set must have been added first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginEpoch(PartialPlan plan, DualPrices start, double primalWeight)
    {
        var classes = plan.Classes;
        unavoidableShortfall = 0;
        openQuotas.Clear();
        for (var quota = 0; quota < hulls.Length; quota++)
        {
            var unservedKg = model.Payloads.ListCombinations(plan.Quotas[quota], classes, combinations);
            unavoidableShortfall += model.PenalisedLoads(unservedKg);
            firstPrices[2 * quota] = firstPrices[2 * quota + 1] =
                unservedKg > 0 ? model.ShortfallPrice : model.FirstShortfallPrice(plan.Quotas[quota]);
            hulls[quota].Build(combinations);
            (prices[2 * quota], prices[2 * quota + 1]) = start.Quotas[quota];

            // With no column and nothing left to move, no step would change the quota's prices.
            if (steps[2 * quota] + steps[2 * quota + 1] > 0 || hulls[quota].Vertices is not [(0, 0)])
            {
                openQuotas.Add(quota);
            }
            else
            {
                shortfalls[2 * quota] = shortfalls[2 * quota + 1] = 0;
            }

            // A quota's two rows share a step size, since they are projected together in the Euclidean norm.
            steps[2 * quota] = steps[2 * quota + 1] = primalWeight / (model.Horizon + Math.Max(steps[2 * quota], steps[2 * quota + 1]));
        }

        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            (trucks[fleet], prices[OfFleet(fleet)]) = ((plan.MinTrucks[fleet], plan.MaxTrucks[fleet]), start.Trucks[fleet]);
            steps[OfFleet(fleet)] = primalWeight / (model.Horizon + steps[OfFleet(fleet)]);
        }

        (this.primalWeight, shortfallStep) = (primalWeight, model.Horizon / primalWeight);
        prices.CopyTo(anchors, 0);
        shortfalls.CopyTo(shortfallAnchors, 0);
        PublishDuals();
    }

    /// <param name="columns">By fleet, the departures from its depot that are being iterated. With none, its step size stays.</param>
    public void FitFleetSteps(ReadOnlySpan<int> columns)
    {
        for (var fleet = 0; fleet < columns.Length; fleet++)
        {
            steps[OfFleet(fleet)] = columns[fleet] > 0 ? primalWeight / columns[fleet] : steps[OfFleet(fleet)];
        }
    }

    /// <summary>
    /// The dual step. By Moreau's identity, price ← σ (v − the projection of v on the feasible set), where v = activity + price / σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern)
    {
        foreach (var quota in openQuotas)
        {
            var (main, other, step, inverse) = (2 * quota, 2 * quota + 1, steps[2 * quota], 1 / steps[2 * quota]);
            var point = new PayloadVector(
                Activity[main] + StepShortfall(main, halpern) + prices[main] * inverse,
                Activity[other] + StepShortfall(other, halpern) + prices[other] * inverse);
            var projected = hulls[quota].Project(point);
            prices[main] = halpern.Next(prices[main], step * (point.Main - projected.Main) - prices[main], anchors[main]);
            prices[other] = halpern.Next(prices[other], step * (point.Other - projected.Other) - prices[other], anchors[other]);
        }

        for (var fleet = 0; fleet < trucks.Length; fleet++)
        {
            var row = OfFleet(fleet);
            var point = Activity[row] + prices[row] / steps[row];
            var projected = double.MinNative(
                trucks[fleet].Fewest > 0 ? double.MaxNative(point, trucks[fleet].Fewest) : point, trucks[fleet].Most);
            prices[row] = halpern.Next(prices[row], steps[row] * (point - projected) - prices[row], anchors[row]);
        }

        PublishDuals();
    }

    /// <summary>Σ (change over the epoch)² / step size: the squared dual distance, used to adapt the primal weight.</summary>
    public double Movement() => Enumerable.Range(0, DummyRow).Sum(row => Math.Pow(prices[row] - anchors[row], 2) / steps[row]);

    public void CopyPricesTo(DualPrices into)
    {
        for (var quota = 0; quota < hulls.Length; quota++)
        {
            into.Quotas[quota] = new PayloadVector(prices[2 * quota], prices[2 * quota + 1]);
        }

        prices.AsSpan(OfFleet(0), model.FleetCount).CopyTo(into.Trucks);
    }

    /// <summary>
    /// The primal step of one row's slack: s′ ← max(0, s − τ (penalty + price)), where the first load may have a lower penalty than the
    /// rest. Returns the reflection 2s′ − s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StepShortfall(int row, Halpern halpern)
    {
        var current = shortfalls[row];
        var withinFirst = double.MinNative(1, current - shortfallStep * (firstPrices[row] + prices[row]));
        var stepped = double.MaxNative(double.MaxNative(0, withinFirst), current - shortfallStep * (model.ShortfallPrice + prices[row]));
        shortfalls[row] = halpern.Next(current, stepped - current, shortfallAnchors[row]);
        return 2 * stepped - current;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PublishDuals()
    {
        var (duals, all) = (Duals, prices);
        for (var row = 0; row < duals.Length; row++)
        {
            duals[row] = (float)-all[row];
        }

        Array.Clear(Activity);
    }

    private int OfFleet(int fleet) => 2 * hulls.Length + fleet;

    private int OfQuota(int quota, long payloadKg) =>
        quota == Network.None ? DummyRow : 2 * quota + (model.Payloads.ClassOf(payloadKg) == PayloadClass.Main ? 0 : 1);
}
