using System.Runtime.CompilerServices;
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
    private readonly int[] counts;
    private readonly int[] worst;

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
            var next = new Label
            {
                Node = link.To,
                Charge = charge,
                Parent = index,
                Arc = new Arc(leg, time),
                Hash = label.Hash + HashOf(link.FromQuota) + HashOf(link.ToQuota),
                RankingValue = label.RankingValue + model.Values[leg] + rankingValues.Of(link, carried) - bayPrice,
                Gain = label.Gain + model.Values[leg] + finalValues.Of(link, carried) - (paysForBays ? bayPrice : 0),
            };

            if (!link.GoesHome)
            {
                TryInsert(next, time + link.Lead);
            }
            else if (next.Gain > bestComplete.Gain && next.Hash != 0)
            {
                bestComplete = next;
            }
        }

        if (model.Network.AllowsWaiting && index != Root && time < model.Horizon)
        {
            TryInsert(label, time + 1);
        }
    }

    /// <summary>
    /// Adds a label to the beam. It must beat the label with the same node and loads if there is one, and the worst of a full beam.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryInsert(Label label, int time)
    {
        label.Priority = label.RankingValue
            + (battery is null ? relaxation.Paths.ValueToGo(label.Node, time) : battery.Table.ValueToGo(label.Node, time, label.Charge));
        var beam = labels.AsSpan(time * MaxWidth, counts[time]);
        if (!double.IsFinite(label.Priority) || (beam.Length == width && label.Priority <= beam[worst[time]].Priority))
        {
            return;
        }

        var slot = 0;
        while (slot < beam.Length && (beam[slot].Hash != label.Hash || beam[slot].Node != label.Node))
        {
            slot++;
        }

        if (slot < beam.Length && (battery is null ? beam[slot].Gain >= label.Gain : Beats(beam[slot], label)))
        {
            return;
        }

        slot = slot == width ? worst[time] : slot;
        counts[time] = Math.Max(counts[time], slot + 1);
        beam = labels.AsSpan(time * MaxWidth, counts[time]);
        beam[slot] = label;
        for (var other = 0; other < beam.Length; other++)
        {
            slot = beam[other].Priority < beam[slot].Priority ? other : slot;
        }

        worst[time] = slot;
        Work += 2 * beam.Length;
    }

    /// <summary>With a battery, a label that has earned less may have more charge, which its priority allows for.</summary>
    private static bool Beats(in Label known, in Label label) => (known.Priority, known.Charge).CompareTo((label.Priority, label.Charge)) >= 0;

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
    /// <param name="Priority">The ranking value plus the longest path home, as in A*.</param>
    private record struct Label(int Node, int Parent, Arc Arc, long Hash, double RankingValue, double Gain, double Priority, double Charge);
}
