using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>The loads of the tour being built, and what more it may take on.</summary>
internal sealed class TruckLoads(CarrierModel model)
{
    private readonly int[] loads = new int[model.Quotas.Length];
    private readonly List<Split> fillings = [];

    // By material: what may still go to facilities and leave enough for backfill.
    private readonly double[] spareKg = new double[model.Network.Materials.Count];

    private Remainder remainder = null!;

    public int this[int quota] => loads[quota];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(Remainder day)
    {
        remainder = day;
        Array.Fill(spareKg, day.SavesForBackfill ? 0.5 : double.PositiveInfinity);
        var (network, classes) = (model.Network, day.Classes);
        for (var quota = 0; quota < day.Quotas.Length && day.SavesForBackfill; quota++)
        {
            if (model.MaterialOf[quota] is var material and not Network.None)
            {
                model.Payloads.ListFillings(day.Quotas[quota], classes, fillings);
                var isBackfill = quota < network.Bands.Count && network.Sites[network.Bands[quota].Site].Kind == SiteKind.Backfill;
                var most = double.NegativeInfinity;
                foreach (var filling in fillings)
                {
                    most = Math.Max(most, (isBackfill ? -1 : 1) * (filling.Main + filling.Other));
                }

                spareKg[material] += most * model.Payloads.MainKg;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Link link, int count)
    {
        if (link.FirstQuota != Network.None)
        {
            loads[link.FirstQuota] += count;
        }

        if (link.SecondQuota != Network.None)
        {
            loads[link.SecondQuota] += count;
        }

        if (link.Treats != Network.None)
        {
            spareKg[link.Treats] -= count * link.PayloadKg;
        }
    }

    /// <summary>Whether the tour can go on along this leg at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanDrive(in Link link, int departure) => remainder.HasBayFor(link, departure)
        && HasRoom(link.FirstQuota, link.PayloadKg)
        && HasRoom(link.SecondQuota, link.PayloadKg)
        && (link.Treats == Network.None || spareKg[link.Treats] >= link.PayloadKg);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoom(int quota, long kg) => quota == Network.None || remainder.Quotas[quota].Most >= (loads[quota] + 1) * kg;
}
