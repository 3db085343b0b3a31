using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Beam search for the best single tour to add to a plan. Unlike a longest path, it tracks the truck's own loads,
/// so it can fill quotas exactly, which the last trucks must do.
/// </summary>
internal sealed class TourBeamSearch
{
    public const int MaxWidth = 32;

    private const int Root = -1;

    private readonly CarrierModel model;
    private readonly LpRelaxation relaxation;
    private readonly TruckLoads carried;
    private readonly MarginalLoadValues rankingValues;
    private readonly MarginalLoadValues finalValues;

    // By the time at which the truck is free, then by slot.
    private readonly Label[] labels;
    private readonly long[] keys;
    private readonly double[] priorities;

    // By time: the labels in the beam, the slot of the worst, and the priority that a new one must exceed.
    private readonly int[] counts;
    private readonly int[] worst;
    private readonly double[] cutoffs;


    private readonly long[] quotaHashes;

    private BatteryPaths? battery;
    private bool paysForBays;
    private int width;
    private Label bestComplete;

    public TourBeamSearch(CarrierModel model, LpRelaxation relaxation, Random random)
    {
        (this.model, this.relaxation, carried) = (model, relaxation, new TruckLoads(model));
        (rankingValues, finalValues) = (new MarginalLoadValues(model, relaxation.Prices), new MarginalLoadValues(model, relaxation.Prices));
        (labels, counts, worst) = (new Label[(model.Horizon + 1) * MaxWidth], new int[model.Horizon + 1], new int[model.Horizon + 1]);
        (keys, priorities, cutoffs) = (new long[labels.Length], new double[labels.Length], new double[model.Horizon + 1]);
        quotaHashes = [.. model.Quotas.Select(_ => random.NextInt64())];
    }

    public long Work { get; private set; }

    /// <param name="ranking">The valuation that ranks partial tours in the beam.</param>
    /// <param name="final">The valuation that chooses among complete tours.</param>
    /// <returns>The tour and its gain: its objective value plus the change that it makes to the dual value of the bays and quotas.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Tour? Tour, double Gain) Search(PartialPlan plan, int fleet, QuotaValuation ranking, QuotaValuation final, int width)
    {
        (this.width, paysForBays) = (width, final.Classes != PayloadClass.None);
        battery = relaxation.Paths.Batteries[fleet];
        carried.Reset(plan);
        rankingValues.Reset(plan, fleet, ranking);
        finalValues.Reset(plan, fleet, final);
        bestComplete = new Label { Gain = double.NegativeInfinity };
        Array.Clear(counts);
        Array.Fill(cutoffs, double.NegativeInfinity);
        for (var time = 0; time <= model.Horizon; time++)
        {
            Extend(new Label { Node = model.DepotNode(fleet), Charge = battery?.Battery.Full ?? 0 }, Root, time);
            for (var index = time * MaxWidth; index < time * MaxWidth + counts[time]; index++)
            {
                CountLoads(index, 1);
                Extend(labels[index], index, time);
                CountLoads(index, -1);
            }
        }

        return (double.IsFinite(bestComplete.Gain) ? Backtrack(fleet) : null, bestComplete.Gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(in Label label, int index, int time)
    {
        var legs = relaxation.Paths.LegsFrom(label.Node, time);
        Work += 8 * legs.Length + 50;
        foreach (var leg in legs)
        {
            ref readonly var link = ref model.Links[leg];
            var charge = battery?.Battery.After(link, label.Charge) ?? 0;
            if (!carried.CanDrive(link, time) || charge < 0)
            {
                continue;
            }

            var bayPrice = relaxation.Prices.Service(link, time);
            var rankingValue = label.RankingValue + model.Values[leg] + rankingValues.Of(link, carried) - bayPrice;
            var priority = link.GoesHome ? 0 : PriorityOf(rankingValue, link.To, time + link.Lead, charge);
            if (!link.GoesHome && priority <= cutoffs[time + link.Lead])
            {
                continue;
            }

            var next = new Label
            {
                Node = link.To,
                Charge = charge,
                Parent = index,
                Arc = new Arc(leg, time),
                Hash = label.Hash + HashOf(link.FromQuota) + HashOf(link.ToQuota),
                RankingValue = rankingValue,
                Gain = label.Gain + model.Values[leg] + finalValues.Of(link, carried) - (paysForBays ? bayPrice : 0),
            };
            if (!link.GoesHome)
            {
                Insert(next, priority, time + link.Lead);
            }
            else if (next.Gain > bestComplete.Gain && next.Hash != 0)
            {
                bestComplete = next;
            }
        }

        if (model.Network.AllowsWaiting && index != Root && time < model.Horizon
            && PriorityOf(label.RankingValue, label.Node, time + 1, label.Charge) is var afterWaiting && afterWaiting > cutoffs[time + 1])
        {
            Insert(label, afterWaiting, time + 1);
        }
    }

    /// <summary>The ranking value plus the longest path home, as in A*.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PriorityOf(double rankingValue, int node, int time, double charge) =>
        rankingValue + (battery is null ? relaxation.Paths.ValueToGo(node, time) : battery.Table.ValueToGo(node, time, charge));

    /// <summary>Adds a label that is above the cutoff to the beam, unless one there with the same node and loads beats it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(in Label label, double priority, int time)
    {
        var (first, key) = (time * MaxWidth, label.Hash + label.Node);
        var slot = keys.AsSpan(first, counts[time]).IndexOf(key);

        // With a battery, a label that has earned less may have more charge, which its priority allows for.
        if (slot >= 0 && (battery is null
            ? labels[first + slot].Gain >= label.Gain
            : (priorities[first + slot], labels[first + slot].Charge).CompareTo((priority, label.Charge)) >= 0))
        {
            return;
        }

        slot = slot >= 0 ? slot : counts[time] == width ? worst[time] : counts[time]++;
        (labels[first + slot], keys[first + slot], priorities[first + slot]) = (label, key, priority);
        Work += counts[time];
        if (counts[time] == width)
        {
            var beam = priorities.AsSpan(first, width);
            foreach (var other in beam)
            {
                priority = double.MinNative(priority, other);
            }

            (cutoffs[time], worst[time]) = (priority, MemoryMarshal.Cast<double, long>(beam).IndexOf(BitConverter.DoubleToInt64Bits(priority)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountLoads(int index, int sign)
    {
        for (; index != Root; index = labels[index].Parent)
        {
            carried.Add(model.Links[labels[index].Arc.Leg], sign);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long HashOf(int quota) => quota == Network.None ? 0 : quotaHashes[quota];

    private Tour Backtrack(int fleet)
    {
        List<Arc> arcs = [bestComplete.Arc];
        for (var index = bestComplete.Parent; index != Root; index = labels[index].Parent)
        {
            arcs.Add(labels[index].Arc);
        }

        arcs.Reverse();
        return new Tour(fleet, [.. arcs]);
    }

    /// <summary>A partial tour.</summary>
    /// <param name="Hash">The sum of a random number per quota loaded (Zobrist hashing), so the same loads in any order hash alike.</param>
    /// <param name="RankingValue">Its value so far under the ranking valuation.</param>
    /// <param name="Gain">Its value so far under the final valuation.</param>
    private record struct Label(int Node, int Parent, Arc Arc, long Hash, double RankingValue, double Gain, double Charge);
}
