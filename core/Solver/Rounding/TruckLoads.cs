using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>Counts the loads of the tour being built, by quota, and checks whether one more leg is feasible.</summary>
internal sealed class TruckLoads(CarrierModel model)
{
    private readonly int[] loads = new int[model.Quotas.Length];
    private readonly List<PayloadVector> combinations = [];

    // By material: the kilograms that may still go to facilities while leaving enough for the backfill sites.
    private readonly double[] spareKg = new double[model.Network.Materials.Count];

    private PartialPlan plan = null!;

    public int this[int quota] => loads[quota];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(PartialPlan current)
    {
        plan = current;
        Array.Fill(spareKg, current.ReservesForBackfill ? 0.5 : double.PositiveInfinity);
        var (network, classes) = (model.Network, current.Classes);
        for (var quota = 0; quota < current.Quotas.Length && current.ReservesForBackfill; quota++)
        {
            if (model.MaterialOf[quota] is var material and not Network.None)
            {
                model.Payloads.ListCombinations(current.Quotas[quota], classes, combinations);
                var isBackfill = quota < network.Bands.Count && network.Sites[network.Bands[quota].Site].Kind == SiteKind.Backfill;
                var most = double.NegativeInfinity;
                foreach (var combination in combinations)
                {
                    most = Math.Max(most, (isBackfill ? -1 : 1) * (combination.Main + combination.Other));
                }

                spareKg[material] += most * model.Payloads.MainKg;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Link link, int count)
    {
        if (link.FromQuota != Network.None)
        {
            loads[link.FromQuota] += count;
        }

        if (link.ToQuota != Network.None)
        {
            loads[link.ToQuota] += count;
        }

        if (link.TreatedMaterial != Network.None)
        {
            spareKg[link.TreatedMaterial] -= count * link.PayloadKg;
        }
    }

    /// <summary>Whether the tour can go on along this leg at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanDrive(in Link link, int departure) => plan.HasBayFor(link, departure)
        && HasCapacity(link.FromQuota, link.PayloadKg)
        && HasCapacity(link.ToQuota, link.PayloadKg)
        && (link.TreatedMaterial == Network.None || spareKg[link.TreatedMaterial] >= link.PayloadKg);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasCapacity(int quota, long kg) =>
        quota == Network.None || plan.Quotas[quota].Most >= (loads[quota] + 1) * kg;
}
