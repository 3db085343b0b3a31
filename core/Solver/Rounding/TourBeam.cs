using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Beam search for the one tour that does most for the remainder. Unlike a longest path it counts the truck's own loads,
/// so it can finish quotas exactly, which is what the last trucks must do.
/// </summary>
internal sealed class TourBeam
{
    public const int MostWidth = 32;

    private const int Root = -1;

    private readonly CarrierModel model;
    private readonly RelaxedCarrier relaxation;
    private readonly TruckLoads carried;
    private readonly LoadGains guide;
    private readonly LoadGains judge;

    // By the time at which the truck is free, then by slot.
    private readonly Label[] labels;
    private readonly int[] counts;
    private readonly int[] worst;

    private readonly long[] quotaKeys;

    private bool paysForBays;
    private int width;
    private Label finish;

    public TourBeam(CarrierModel model, RelaxedCarrier relaxation, Random random)
    {
        (this.model, this.relaxation, carried) = (model, relaxation, new TruckLoads(model));
        (guide, judge) = (new LoadGains(model, relaxation.Prices), new LoadGains(model, relaxation.Prices));
        (labels, counts, worst) = (new Label[(model.Horizon + 1) * MostWidth], new int[model.Horizon + 1], new int[model.Horizon + 1]);
        quotaKeys = [.. model.Quotas.Select(_ => random.NextInt64())];
    }

    public long Work { get; private set; }

    /// <param name="onTheWay">Ranks unfinished tours.</param>
    /// <param name="atTheEnd">Picks among finished ones.</param>
    /// <returns>The tour, with its value plus the change that it makes to the worth of the bays and quotas.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Tour? Tour, double Gain) Search(Remainder remainder, int fleet, Outlook onTheWay, Outlook atTheEnd, int width)
    {
        (this.width, paysForBays) = (width, atTheEnd.Classes != PayloadClass.None);
        carried.Reset(remainder);
        guide.Reset(remainder, fleet, onTheWay);
        judge.Reset(remainder, fleet, atTheEnd);
        finish = new Label { Gain = double.NegativeInfinity };
        Array.Clear(counts);
        for (var time = 0; time <= model.Horizon; time++)
        {
            Extend(new Label { Node = model.DepotNode(fleet) }, Root, time);
            for (var index = time * MostWidth; index < time * MostWidth + counts[time]; index++)
            {
                CountLoads(index, 1);
                Extend(labels[index], index, time);
                CountLoads(index, -1);
            }
        }

        return (double.IsFinite(finish.Gain) ? Trace(fleet) : null, finish.Gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(in Label label, int index, int time)
    {
        var steps = relaxation.Tours.StepsFrom(label.Node);
        Work += 8 * steps.Length + 50;
        foreach (var step in steps)
        {
            ref readonly var link = ref model.Links[step.Leg];
            if (!carried.CanDrive(link, time))
            {
                continue;
            }

            var bayPrice = link.GoesHome ? 0 : relaxation.Prices.Bay(link.ToSite, time + link.Lead);
            var next = new Label
            {
                Node = link.To,
                Parent = index,
                Arc = new Arc(step.Leg, time),
                Key = label.Key + KeyOf(link.FirstQuota) + KeyOf(link.SecondQuota),
                Promise = label.Promise + model.Values[step.Leg] + guide.Of(link, carried) - bayPrice,
                Gain = label.Gain + model.Values[step.Leg] + judge.Of(link, carried) - (paysForBays ? bayPrice : 0),
            };

            if (!link.GoesHome)
            {
                Offer(next, time + link.Lead);
            }
            else if (next.Gain > finish.Gain && next.Key != 0)
            {
                finish = next;
            }
        }

        if (model.Network.AllowsWaiting && index != Root && time < model.Horizon)
        {
            Offer(label, time + 1);
        }
    }

    /// <summary>Keeps the label if it beats its twin with the same loads or, failing one, the worst in a full beam.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Label label, int time)
    {
        label.Rank = label.Promise + relaxation.Tours.Onward(label.Node, time);
        var beam = labels.AsSpan(time * MostWidth, counts[time]);
        if (!double.IsFinite(label.Rank) || (beam.Length == width && label.Rank <= beam[worst[time]].Rank))
        {
            return;
        }

        var slot = 0;
        while (slot < beam.Length && (beam[slot].Key != label.Key || beam[slot].Node != label.Node))
        {
            slot++;
        }

        if (slot < beam.Length && beam[slot].Gain >= label.Gain)
        {
            return;
        }

        slot = slot == width ? worst[time] : slot;
        counts[time] = Math.Max(counts[time], slot + 1);
        beam = labels.AsSpan(time * MostWidth, counts[time]);
        beam[slot] = label;
        for (var rival = 0; rival < beam.Length; rival++)
        {
            slot = beam[rival].Rank < beam[slot].Rank ? rival : slot;
        }

        worst[time] = slot;
        Work += 2 * beam.Length;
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
    private long KeyOf(int quota) => quota == Network.None ? 0 : quotaKeys[quota];

    private Tour Trace(int fleet)
    {
        List<Arc> arcs = [finish.Arc];
        for (var index = finish.Parent; index != Root; index = labels[index].Parent)
        {
            arcs.Add(labels[index].Arc);
        }

        arcs.Reverse();
        return new Tour(fleet, [.. arcs]);
    }

    /// <summary>A tour so far. Its key sums those of its loads' quotas, so tours with the same loads in any order share it.</summary>
    private record struct Label(int Node, int Parent, Arc Arc, long Key, double Promise, double Gain, double Rank);
}
