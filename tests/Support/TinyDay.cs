using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Tests.Support;

/// <summary>
/// The shared hand-sized scenario: S ships 30 t, B needs 15 t, and F takes the rest. Every road is 5 km, which is one interval.
/// The shift is 08:00 to 10:00, and each site has one bay.
/// </summary>
internal static class TinyDay
{
    public static Scenario Scenario
    {
        get
        {
            Site[] sites =
            [
                new("D", SiteKind.Depot, 0),
                new("S", SiteKind.Production, 1),
                new("B", SiteKind.Backfill, 1),
                new("F", SiteKind.Facility, 1) { PollutionPerTonne = 0.4 },
            ];
            return new Scenario(
                new DateOnly(2026, 3, 2),
                new Settings { ShiftHours = 2, MaxHaulBonus = 4 },
                sites,
                [new("diesel", Power.Diesel, 2, 15, 15.5, 100, 60, "D"), new("electric", Power.Electric, 1, 15, 21, 200, 30, "D")],
                [new("S", "mixed", 30), new("B", "mixed", 15)],
                new RoadTable(RoadSource.Table, [.. from a in sites from b in sites where a != b select new Road(a.Id, b.Id, 5)]));
        }
    }

    /// <summary>
    /// The same day with a charger C, which adds 20 kWh in one interval. The electric truck has 100 kWh, of which 10 are its reserve,
    /// and uses 10 kWh on an empty leg and 20 on a loaded one.
    /// </summary>
    public static Scenario WithCharger
    {
        get
        {
            var day = Scenario.WithFleet("electric", fleet => fleet with { BatteryKwh = 100, KwhPerKmEmpty = 2, KwhPerKmLoaded = 4 });
            Site[] sites = [.. day.Sites, new("C", SiteKind.Charger, 1) { ChargeKw = 120 }];
            return day with
            {
                Sites = sites,
                Roads = new RoadTable(RoadSource.Table, [.. from a in sites from b in sites where a != b select new Road(a.Id, b.Id, 5)]),
            };
        }
    }

    /// <summary>A valid plan with one diesel truck.</summary>
    public static Plan Plan => new([.. Tour("t1", "diesel", 0, "D S B S F D")]);

    public static DateTimeOffset At(double interval) => new DateTimeOffset(2026, 3, 2, 8, 0, 0, TimeSpan.FromHours(8)).AddMinutes(10 * interval);

    /// <summary>A truck that drives these stops without waiting.</summary>
    public static IEnumerable<Order> Tour(string truck, string fleet, int start, string stops)
    {
        var sites = stops.Split(' ');
        return sites.Zip(sites.Skip(1)).Select((leg, index) =>
        {
            var isLoaded = leg is ("S", "B" or "F") or ("F", "B");
            var depart = start + 2 * index;
            return new Order(truck, fleet, index + 1, leg.First, leg.Second, At(depart), At(depart + 1), isLoaded
                ? "mixed" : null, isLoaded ? 15
                : 0);
        });
    }

    public static Scenario WithSite(this Scenario scenario, string id, Func<Site, Site> change) =>
        scenario with { Sites = [.. scenario.Sites.Select(site => site.Id == id ? change(site) : site)] };

    public static Scenario WithFleet(this Scenario scenario, string id, Func<Fleet, Fleet> change) =>
        scenario with { Fleets = [.. scenario.Fleets.Select(fleet => fleet.Id == id ? change(fleet) : fleet)] };

    public static Scenario WithSettings(this Scenario scenario, Func<Settings, Settings> change) =>
        scenario with { Settings = change(scenario.Settings) };

    public static Scenario WithoutRoads(this Scenario scenario, Func<Road, bool> isGone) =>
        scenario with { Roads = scenario.Roads with { Roads = [.. scenario.Roads.Roads.Where(road => !isGone(road))] } };

    public static Plan WithLeg(this Plan plan, int leg, Func<Order, Order> change) =>
        new([.. plan.Orders.Select(order => order.Leg == leg ? change(order) : order)]);

    public static Network Network(this Scenario scenario) => TimeSpaceNetwork.Build(scenario, OfflineRoads.Of(scenario));

    public static Verdict Check(this Scenario scenario, Plan plan, Scheme scheme = null) =>
        PlanChecker.Check(scenario, OfflineRoads.Of(scenario), plan, scheme ?? Scheme.Market);

    /// <summary>Plans the day. Every solver test passes through the checker here.</summary>
    public static Solved Solve(this Scenario scenario, Scheme scheme = null, Goal goal = null, DateTimeOffset? deadline = null)
    {
        var question = new AnswerScheme("network", "scheme", goal ?? Goal.MostProfit, Precision.WholeTrucks, Seed: 1, deadline);
        scheme ??= Scheme.Market;
        var (footprint, plan, (bound, certificate)) = new CarrierOptimizer().Answer(question, scenario.Network(), scheme, CancellationToken.None);
        var verdict = scenario.Check(plan, scheme);
        Assert.True(verdict.IsDrivable, string.Join('\n', verdict.Violations));

        // The checker may know better than the solver which loads add up, but must never need a looser bound.
        var proven = goal == Goal.LeastPollution
            ? -BoundChecker.LeastPollution(scenario, OfflineRoads.Of(scenario), certificate, verdict.Shortfalls)
            : BoundChecker.MostProfit(scenario, OfflineRoads.Of(scenario), scheme, certificate, verdict.Shortfalls);
        Assert.InRange(proven, double.MinValue, bound + 1e-7 * (1 + Math.Abs(bound)));
        return new Solved(plan, verdict, footprint, proven, certificate);
    }
}

internal sealed record Solved(Plan Plan, Verdict Verdict, Footprint Footprint, double Bound, Certificate Certificate)
{
    public double Profit => Verdict.Figures.Profit;

    public double GapPercent => 100 * (Bound - Profit) / Math.Abs(Bound);
}
