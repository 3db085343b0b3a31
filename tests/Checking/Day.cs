using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Checking;

/// <summary>A hand-written plan for <see cref="TinyDay"/>, with small changes to either. Windows are in minutes after midnight.</summary>
internal sealed record Day(Scenario Scenario, Plan Plan, Scheme Scheme)
{
    /// <summary>One diesel truck, whose five legs leave at 08:00, 08:20, 08:40, 09:00 and 09:20.</summary>
    public static Day Base => new(TinyDay.Scenario, TinyDay.Plan, Scheme.Market);

    public static Day Paper => Base.Set(settings => settings with { Rules = RuleSet.Paper });

    /// <summary>The same tour by the truck with a battery, which arrives with 90, 70, 60, 40 and 30 kWh.</summary>
    public static Day Electric => (Base with { Scenario = WithCharger }).Drives("D S B S F D", fleet: "electric");

    public List<string> Broken => [.. Scenario.Check(Plan, Scheme).Violations.Select(violation => violation.Rule).Distinct()];

    public PlanFigures Figures => Scenario.Check(Plan, Scheme).Figures;

    public TruckLog Log => TruckLog.Of(Scenario, Scenario.Roads, Plan)["t1"];

    public static Disruption Closes(string site, double interval) => new(DisruptionKind.Closure, site, At(interval), At(interval));

    public static Disruption BreaksDown(string truck, double interval) =>
        new(DisruptionKind.Breakdown, truck, At(interval), At(interval)) { Fleet = "diesel" };

    public static Disruption Pins(string truck, double interval) => BreaksDown(truck, interval) with { Kind = DisruptionKind.Pin };

    public static Disruption Declares(Ban ban, double interval) => new(DisruptionKind.Ban, ban.Zone ?? "", At(interval), At(interval)) { Ban = ban };

    public Day Set(Func<Settings, Settings> change) => this with { Scenario = Scenario.WithSettings(change) };

    public Day Site(string id, Func<Site, Site> change) => this with { Scenario = Scenario.WithSite(id, change) };

    public Day Fleet(string id, Func<Fleet, Fleet> change) => this with { Scenario = Scenario.WithFleet(id, change) };

    public Day Bans(params Ban[] bans) => this with { Scenario = Scenario with { Bans = bans } };

    public Day Lists(params Truck[] trucks) => this with { Scenario = Scenario with { Trucks = trucks } };

    public Day Rests(double minutes, int opens, int closes) =>
        Set(settings => settings with { Breaks = [.. settings.Breaks, new DriverBreak(minutes, new(opens, closes))] });

    public Day Slows(double factor, int opens, int closes) =>
        Set(settings => settings with { Traffic = [.. settings.Traffic, new TrafficPeriod(new(opens, closes), factor)] });

    public Day Without(string from, string to) => this with { Scenario = Scenario.WithoutRoads(road => (road.From, road.To) == (from, to)) };

    public Day Needs(double shipped, double received) =>
        this with { Scenario = Scenario with { Demand = [new("S", "mixed", shipped), new("B", "mixed", received)] } };

    public Day After(Disruption change) => this with { Scenario = Scenario with { Replan = new Replan(Plan, change.PlannedAt, [change]) } };

    /// <summary>At the replan, the truck had really begun its legs up to this one.</summary>
    public Day Reached(int leg, double? readyAt = null) => this with
    {
        Scenario = Scenario with
        {
            Replan = Scenario.Replan with { Progress = [new("t1", Scenario.Replan.At, leg) { ReadyAt = readyAt is { } time ? At(time) : null }] },
        },
    };

    /// <summary>B turns the first load away at 08:30, and it goes on to F. The truck then goes home.</summary>
    public Day TurnedAway(int intervalsMore)
    {
        var day = Needs(15, 0).After(Closes("B", 2.5)).Drives("D S F D").Delays(3, intervalsMore);
        var entry = new TruckProgress("t1", At(2.5), 2) { ReadyAt = At(3), TurnedAwayFrom = "B" };
        return (day with { Scenario = day.Scenario with { Replan = day.Scenario.Replan with { Progress = [entry] } } })
            .Leg(2, order => order with { Arrive = At(3 + intervalsMore) });
    }

    public Day Under(Scheme scheme) => this with { Scheme = scheme };

    public Day Charges(string fleet, double perKm, double most) =>
        Set(settings => settings with { MaxDieselCharge = most }).Under(Scheme with { Charges = [new(fleet, perKm)] });

    public Day Leg(int leg, Func<Order, Order> change) => this with { Plan = Plan.WithLeg(leg, change) };

    public Day LastLegAt(double interval) => Leg(5, order => order with { Depart = At(interval), Arrive = At(interval + 1) });

    /// <summary>Moves this leg and all later ones.</summary>
    public Day Delays(int leg, double intervals) => this with
    {
        Plan = new([.. Plan.Orders.Select(order => order.Leg < leg
            ? order
            : order with { Depart = order.Depart.AddMinutes(10 * intervals), Arrive = order.Arrive.AddMinutes(10 * intervals) })]),
    };

    public Day Drives(string stops, int start = 0, string fleet = "diesel") => this with { Plan = new([.. Tour("t1", fleet, start, stops)]) };

    public Day TwoTrucks(int secondStart, string fleet = "diesel") =>
        this with { Plan = new([.. Tour("t1", fleet, 0, "D S B D"), .. Tour("t2", fleet, secondStart, "D S F D")]) };
}
