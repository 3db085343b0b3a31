using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;
using CwPipeline.LowerLevelSolver.Model;

namespace CwPipeline.LowerLevelSolver.Rounding;

/// <summary>The loads of the tour being built, by quota.</summary>
internal sealed class TruckLoads(CarrierModel model)
{
    private readonly int[] loads = new int[model.Quotas.Length];

    public int this[int quota] => loads[quota];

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
    }

    /// <summary>Whether the tour can go on along this leg at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanDrive(in Link link, int departure, Remainder remainder) => remainder.HasBayFor(link, departure)
        && HasRoom(link.FirstQuota, link.PayloadKg, remainder) && HasRoom(link.SecondQuota, link.PayloadKg, remainder);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoom(int quota, long kg, Remainder remainder) => quota == Network.None || remainder.Quotas[quota].Most >= (loads[quota] + 1) * kg;
}
