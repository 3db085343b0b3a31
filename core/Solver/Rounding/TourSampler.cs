using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>Randomised rounding of one tour: samples random walks along the relaxation's flow, and keeps the one that scores best.</summary>
internal sealed class TourSampler(CarrierModel model, LpRelaxation relaxation, Random random)
{
    private const float FlowTolerance = 1e-4f;
    private const int Wait = -1;
    private const double ColumnFlowWeight = 0.3;

    private readonly MarginalLoadValues loadValues = new(model, relaxation.Prices);
    private readonly TruckLoads carried = new(model);
    private readonly List<int>[] legsFrom = [.. Enumerable.Range(0, model.NodeCount).Select(_ => new List<int>())];
    private readonly List<Choice> starts = [];
    private readonly List<Choice> choices = [];
    private readonly List<Arc> arcs = [];

    /// <summary>Rebuilds the lists of legs that carry flow. Call it after the relaxation has been iterated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        Array.ForEach(legsFrom, legs => legs.Clear());
        foreach (var leg in relaxation.Legs)
        {
            if (relaxation.Flows.Total(leg) > FlowTolerance)
            {
                legsFrom[model.Links[leg].From].Add(leg);
            }
        }
    }

    /// <summary>The best of several sampled tours, or null if every one ran into a full bay or quota.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tour? Draw(PartialPlan plan, int fleet, QuotaValuation valuation, int draws)
    {
        carried.Reset(plan);
        loadValues.Reset(plan, fleet, valuation);
        if (model.HasBattery(fleet))
        {
            return BestColumn(fleet);
        }

        starts.Clear();
        foreach (var leg in legsFrom[model.DepotNode(fleet)])
        {
            for (var time = 0; time <= model.Horizon; time++)
            {
                AddIfFeasible(starts, leg, time);
            }
        }

        var (best, bestScore) = (default(Tour), double.NegativeInfinity);
        for (var draw = 0; draw < draws && starts.Count > 0; draw++)
        {
            var score = RandomWalk();
            if (score > bestScore)
            {
                (best, bestScore) = (new Tour(fleet, [.. arcs]), score);
            }

            foreach (var arc in arcs)
            {
                carried.Add(model.Links[arc.Leg], -1);
            }
        }

        return best;
    }

    /// <summary>A fleet with a battery has whole tours in the LP. They are scored as walks are, with some noise so that dives differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tour? BestColumn(int fleet)
    {
        var (best, bestScore) = (default(Tour), double.NegativeInfinity);
        foreach (var (tour, trucks) in relaxation.Tours.Used.Where(used => used.Tour.Fleet == fleet && used.Trucks > FlowTolerance))
        {
            var (driven, gain) = (0, 0.0);
            for (; driven < tour.Arcs.Length && carried.CanDrive(model.Links[tour.Arcs[driven].Leg], tour.Arcs[driven].Departure); driven++)
            {
                var (leg, departure) = tour.Arcs[driven];
                gain += model.Values[leg] + loadValues.Of(model.Links[leg], carried) - relaxation.Prices.Service(model.Links[leg], departure);
                carried.Add(model.Links[leg], 1);
            }

            Array.ForEach(tour.Arcs[..driven], arc => carried.Add(model.Links[arc.Leg], -1));
            var score = ColumnFlowWeight * Math.Log(Math.Min(1, trucks) * (1 + random.NextDouble())) + gain / model.Scale;
            if (driven == tour.Arcs.Length && score > bestScore && tour.Arcs.Any(arc => model.Links[arc.Leg].IsLoaded))
            {
                (best, bestScore) = (tour, score);
            }
        }

        return best;
    }

    /// <summary>Samples one tour and returns its score: mean log flow of its arcs + reduced cost / scale. An empty or stuck tour scores −∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RandomWalk()
    {
        arcs.Clear();
        var (logFlow, gain, isLoaded) = (0.0, 0.0, false);
        for (var choice = Pick(starts); ; choice = Pick(choices))
        {
            var (node, time) = (choice.Node, choice.Time + 1);
            if (choice.Leg != Wait)
            {
                ref readonly var link = ref model.Links[choice.Leg];
                arcs.Add(new Arc(choice.Leg, choice.Time));
                logFlow += Math.Log(Math.Min(1, choice.Flow));
                gain += model.Values[choice.Leg] + loadValues.Of(link, carried);
                isLoaded |= link.IsLoaded;
                carried.Add(link, 1);
                if (link.GoesHome)
                {
                    return isLoaded ? logFlow / arcs.Count + gain / model.Scale : double.NegativeInfinity;
                }

                (node, time) = (link.To, choice.Time + link.Lead);
                gain -= relaxation.Prices.Service(link, choice.Time);
            }

            ListChoices(node, time);
            if (choices.Count == 0)
            {
                return double.NegativeInfinity;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListChoices(int node, int time)
    {
        choices.Clear();
        foreach (var leg in legsFrom[node])
        {
            AddIfFeasible(choices, leg, time);
        }

        if (time < model.Horizon && relaxation.Flows.WaitingAt(node, time) is > FlowTolerance and var waiting)
        {
            Add(choices, new Choice(Wait, node, time, waiting, 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddIfFeasible(List<Choice> list, int leg, int time)
    {
        ref readonly var link = ref model.Links[leg];
        var flow = relaxation.Flows.Along(leg, time);
        if (flow > FlowTolerance && carried.CanDrive(link, time))
        {
            Add(list, new Choice(leg, link.From, time, flow, 0));
        }
    }

    // A choice's probability is proportional to the square of its flow, which keeps walks on the heavily used arcs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(List<Choice> list, Choice choice) =>
        list.Add(choice with { CumulativeWeight = (list.Count > 0 ? list[^1].CumulativeWeight : 0) + (double)choice.Flow * choice.Flow });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Choice Pick(List<Choice> list)
    {
        var (target, index) = (random.NextDouble() * list[^1].CumulativeWeight, 0);
        while (list[index].CumulativeWeight < target)
        {
            index++;
        }

        return list[index];
    }

    private readonly record struct Choice(int Leg, int Node, int Time, float Flow, double CumulativeWeight);
}
