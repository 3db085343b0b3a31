using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The constraints on the day's totals: trucks per fleet (equation 2) and the quotas (equations 24 to 27).
/// A quota has two tallies, one for each payload class, which must lie in its hull. Shortfall makes up the rest, at a price.
/// </summary>
internal sealed class TallyRows
{
    private readonly CarrierModel model;
    private readonly LoadHull[] hulls;
    private readonly List<Split> fillings = [];
    private readonly double[] prices;
    private readonly double[] anchors;
    private readonly double[] shortfalls;
    private readonly double[] shortfallAnchors;
    private readonly (double Fewest, double Most)[] trucks;

    // First the rows' absolute sums, then their steps.
    private readonly double[] steps;
    private double shortfallStep;
    private double stranded;

    public TallyRows(CarrierModel model)
    {
        this.model = model;
        hulls = [.. model.Quotas.Select(_ => new LoadHull())];
        Nowhere = OfFleet(model.FleetCount);
        (Tolls, Totals) = (new float[Nowhere + 1], new float[Nowhere + 1]);
        (prices, anchors, steps) = (new double[Nowhere + 1], new double[Nowhere + 1], new double[Nowhere + 1]);
        (shortfalls, shortfallAnchors, trucks) = (new double[OfFleet(0)], new double[OfFleet(0)], new (double, double)[model.FleetCount]);
    }

    /// <summary>A tally that costs nothing and limits nothing, so that every leg can have two.</summary>
    public int Nowhere { get; }

    public float[] Tolls { get; }

    public float[] Totals { get; }

    /// <summary>Main payloads that the relaxation leaves unserved.</summary>
    public double Shortfall => stranded + shortfalls.Sum();

    public (int First, int Second, float Weight) Of(in Link link) => link.LeavesDepot
        ? (OfFleet(link.Fleet), Nowhere, 1)
        : (OfQuota(link.FirstQuota, link.PayloadKg), OfQuota(link.SecondQuota, link.PayloadKg), (float)model.Payloads.InLoads(link.PayloadKg));

    public void Clear() => Array.Clear(steps);

    public void CopyFrom(TallyRows that) => that.shortfalls.CopyTo(shortfalls, 0);

    public void Count(int tally, double weight) => steps[tally] += weight;

    /// <summary>Readies the rows for an epoch, once every leg in it is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Remainder remainder, Prices start, double primalWeight)
    {
        var classes = remainder.Classes;
        stranded = 0;
        for (var quota = 0; quota < hulls.Length; quota++)
        {
            stranded += model.Payloads.LoadsToMend(model.Payloads.ListFillings(remainder.Quotas[quota], classes, fillings));
            hulls[quota].Enclose(fillings);
            (prices[2 * quota], prices[2 * quota + 1]) = start.Quotas[quota];

            // A projection needs one step for both of its axes.
            steps[2 * quota] = steps[2 * quota + 1] = primalWeight / (model.Horizon + Math.Max(steps[2 * quota], steps[2 * quota + 1]));
        }

        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            (trucks[fleet], prices[OfFleet(fleet)]) = ((remainder.FewestTrucks[fleet], remainder.Trucks[fleet]), start.Trucks[fleet]);
            steps[OfFleet(fleet)] = primalWeight / (model.Horizon + steps[OfFleet(fleet)]);
        }

        shortfallStep = model.Horizon / primalWeight;
        prices.CopyTo(anchors, 0);
        shortfalls.CopyTo(shortfallAnchors, 0);
        PostTolls();
    }

    /// <summary>By Moreau's identity, price ← σ (v − the projection of v on the allowed totals), where v = total + price / σ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern)
    {
        for (var quota = 0; quota < hulls.Length; quota++)
        {
            var (main, other, step) = (2 * quota, 2 * quota + 1, steps[2 * quota]);
            var wanted = new Split(
                Totals[main] + StepShortfall(main, halpern) + prices[main] / step,
                Totals[other] + StepShortfall(other, halpern) + prices[other] / step);
            var allowed = hulls[quota].Project(wanted);
            prices[main] = halpern.Next(prices[main], step * (wanted.Main - allowed.Main), anchors[main]);
            prices[other] = halpern.Next(prices[other], step * (wanted.Other - allowed.Other), anchors[other]);
        }

        for (var fleet = 0; fleet < trucks.Length; fleet++)
        {
            var row = OfFleet(fleet);
            var wanted = Totals[row] + prices[row] / steps[row];
            var allowed = double.MinNative(trucks[fleet].Fewest > 0 ? double.MaxNative(wanted, trucks[fleet].Fewest) : wanted, trucks[fleet].Most);
            prices[row] = halpern.Next(prices[row], steps[row] * (wanted - allowed), anchors[row]);
        }

        PostTolls();
    }

    /// <summary>Σ (change over the epoch)² / step.</summary>
    public double Movement() => Enumerable.Range(0, Nowhere).Sum(tally => Math.Pow(prices[tally] - anchors[tally], 2) / steps[tally]);

    public void Report(Prices into)
    {
        for (var quota = 0; quota < hulls.Length; quota++)
        {
            into.Quotas[quota] = new Split(prices[2 * quota], prices[2 * quota + 1]);
        }

        prices.AsSpan(OfFleet(0), model.FleetCount).CopyTo(into.Trucks);
    }

    /// <summary>The primal step of one tally's shortfall. Returns its reflection, as the legs do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StepShortfall(int tally, Halpern halpern)
    {
        var now = shortfalls[tally];
        var stepped = double.MaxNative(0, now - shortfallStep * (model.ShortfallPrice + prices[tally]));
        shortfalls[tally] = halpern.Next(now, stepped, shortfallAnchors[tally]);
        return 2 * stepped - now;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PostTolls()
    {
        for (var tally = 0; tally < Tolls.Length; tally++)
        {
            (Tolls[tally], Totals[tally]) = ((float)-prices[tally], 0);
        }
    }

    private int OfFleet(int fleet) => 2 * hulls.Length + fleet;

    private int OfQuota(int quota, long payloadKg) =>
        quota == Network.None ? Nowhere : 2 * quota + (model.Payloads.ClassOf(payloadKg) == PayloadClass.Main ? 0 : 1);
}
