using System.Runtime.CompilerServices;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// An acyclic graph whose paths are just the tours that one truck may drive, its battery aside. A node is a site at one of the
/// <see cref="BreakStages"/>, and nodes are numbered in order of time. A truck is at a node either as it arrives or when ready to leave.
/// </summary>
/// <remarks>A city has millions of arcs, so <see cref="Leaving"/> works out those of one node when they are needed.</remarks>
internal sealed class TourGraph
{
    private readonly IReadOnlyList<Site> sites;
    private readonly BreakStages stages;
    private readonly int siteCount;
    private readonly int depot;
    private readonly int horizon;
    private readonly bool paperRules;

    // By site, and then by the stage of an arrival there, the stages at which the truck can first leave.
    private readonly int[][][] afterService;

    // By departure and site, the last interval in which a leg that starts or ends there can arrive without meeting a ban.
    private readonly int[] latestArrival;

    public TourGraph(ScenarioFacts facts, Fleet fleet, FleetMoves moves)
    {
        (sites, stages, Moves) = (facts.Scenario.Sites, new BreakStages(facts), moves);
        (siteCount, horizon, paperRules) = (sites.Count, facts.Settings.Horizon(), facts.PaperRules);
        depot = sites.TakeWhile(site => site.Id != fleet.Depot).Count();
        Starts = Array.ConvertAll(stages.Departures(0, double.NegativeInfinity, 0), stage => stage * siteCount + depot);
        Homes = [.. Enumerable.Range(0, stages.Times.Length).Select(stage => stage * siteCount + depot)];

        (afterService, latestArrival) = (new int[siteCount][][], new int[(horizon + 1) * siteCount]);
        Array.Fill(latestArrival, int.MaxValue);
        Dictionary<long, int[][]> byStop = [];
        for (var site = 0; site < siteCount; site++)
        {
            var step = facts.Settings.IntervalMinutes;
            var (service, work) = (facts.ServiceIntervals(sites[site]), BreakRule.MinutesAtWork(facts, sites[site]) / step);
            var key = ((long)service << 32) + work;
            afterService[site] = byStop.TryGetValue(key, out var known) ? known
                : byStop[key] = [.. stages.Times.Select((time, stage) => stages.Departures(stages.Taken[stage], time + work, time + service))];
            foreach (var ban in facts.Bans.At(fleet, sites[site]))
            {
                for (var time = 0; time <= horizon; time++)
                {
                    ref var latest = ref latestArrival[time * siteCount + site];
                    latest = (int)Math.Min(latest, ban.LatestArrival(time * step) / step);
                }
            }
        }
    }

    public FleetMoves Moves { get; }

    public int Nodes => stages.Times.Length * siteCount;

    /// <summary>No node has more arcs than this.</summary>
    public int Sites => siteCount;

    /// <summary>The nodes at which a truck is first ready to leave its depot.</summary>
    public int[] Starts { get; }

    /// <summary>The depot's nodes. Under the paper's rules, the last one also takes the trucks that get home after the shift.</summary>
    public int[] Homes { get; }

    public int SiteOf(int node) => node % siteCount;

    /// <summary>Whether an arrival at the node ends the tour.</summary>
    public bool IsHome(int node) => node % siteCount == depot;

    /// <summary>For an arrival at the node, the stages at which the truck is first ready to leave. See <see cref="AtStage"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] AfterService(int node) => afterService[node % siteCount][node / siteCount];

    /// <summary>The same site's node at another stage.</summary>
    public int AtStage(int node, int stage) => stage * siteCount + node % siteCount;

    /// <summary>Where a truck that is ready at the node is after waiting one interval; -1 if it may not wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AfterWaiting(int node)
    {
        var (stage, site) = Math.DivRem(node, siteCount);
        var next = stages.Times[stage] < horizon && (!paperRules || site == depot) ? stages.With(stages.Taken[stage])[stages.Times[stage] + 1] : -1;
        return next < 0 ? -1 : next * siteCount + site;
    }

    /// <summary>By node, what an arrival there pays for its bay. Infinite where no truck may arrive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ArrivalPrices(PricedBays bays)
    {
        var prices = new double[Nodes];
        for (var site = 0; site < siteCount; site++)
        {
            var byArrival = sites[site].Kind == SiteKind.Depot ? null : bays.At(sites[site]);
            for (var stage = 0; stage < stages.Times.Length && byArrival is not null; stage++)
            {
                prices[stage * siteCount + site] = byArrival[stages.Times[stage]];
            }
        }

        return prices;
    }

    /// <summary>The drives open to a truck that is ready at the node, written into the buffer.</summary>
    /// <param name="values">From <see cref="FleetMoves.NetValues"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Arc> Leaving(int node, double[] values, Arc[] buffer)
    {
        var (stage, site) = Math.DivRem(node, siteCount);
        var (time, count) = (stages.Times[stage], 0);
        var (destinations, intervals, traffic) = (Moves.To, Moves.Intervals[time], Moves.TrafficValue[time]);
        var stageAt = stages.With(stages.Taken[stage]);
        var latest = latestArrival.AsSpan(time * siteCount, siteCount);
        for (int move = Moves.FirstFrom[site], end = Moves.FirstFrom[site + 1]; move < end; move++)
        {
            var (to, arrival) = (destinations[move], (long)time + intervals[move]);
            if (arrival > latest[site] || arrival > latest[to] || (arrival > horizon && !(paperRules && to == depot)))
            {
                continue;
            }

            var next = stageAt[(int)Math.Min(arrival, horizon)];
            if (next >= 0 && values[move] > double.NegativeInfinity)
            {
                buffer[count++] = new Arc(next * siteCount + to, move, values[move] + traffic[move]);
            }
        }

        return buffer.AsSpan(0, count);
    }

    /// <summary>One move at one departure.</summary>
    /// <param name="To">The node at which the truck arrives.</param>
    internal readonly record struct Arc(int To, int Move, double Value);
}
