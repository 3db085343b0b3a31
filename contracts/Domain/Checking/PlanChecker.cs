using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Checks any plan against the rules, and computes its profit and pollution. It works from the scenario alone and shares no logic with the
/// network builder or the solver, so it catches their mistakes.
/// </summary>
public static class PlanChecker
{
    /// <summary>The name of the rule that is violated when a plan leaves demand unserved.</summary>
    public const string DemandMet = "demand-met";

    internal const string EndsAtDepot = "ends-at-depot";

    private static readonly (string Name, Func<ResolvedDay, IEnumerable<string>> Violations)[] Rules =
    [
        ("known-names", LegRules.KnownNames),
        ("allowed-leg", LegRules.AllowedLeg),
        ("road-exists", LegRules.RoadExists),
        ("full-payload", LegRules.FullPayload),
        ("material-handled", LegRules.MaterialHandled),
        ("material-carried", FleetRules.MaterialCarried),
        ("own-carrier", FleetRules.OwnCarrier),
        ("charger-leg", BatteryRule.ChargerLeg),
        ("time-grid", LegRules.TimeGrid),
        ("driving-time", LegRules.DrivingTime),
        ("within-shift", LegRules.WithinShift),
        ("ban", BanRule.Violations),
        ("leg-numbers", TourRules.LegNumbers),
        ("one-fleet", TourRules.OneFleet),
        ("starts-at-depot", TourRules.StartsAtDepot),
        (EndsAtDepot, TourRules.EndsAtDepot),
        ("one-tour", TourRules.OneTour),
        ("continuous-route", TourRules.ContinuousRoute),
        ("service-time", TourRules.ServiceTime),
        ("no-waiting", TourRules.NoWaiting),
        ("driver-break", BreakRule.Violations),
        ("battery", BatteryRule.Violations),
        ("truck-in-service", FleetRules.TruckInService),
        ("fleet-size", DayRules.FleetSize),
        ("open-hours", DayRules.OpenHours),
        ("bay-limit", DayRules.BayLimit),
        ("intake-limit", DayRules.IntakeLimit),
        ("stock-limit", DayRules.StockLimit),
        (DemandMet, DayRules.DemandMet),
        ("surplus-limit", DayRules.SurplusLimit),
        ("begun-legs", ReplanRules.BegunLegs),
        ("breakdown", ReplanRules.Breakdown),
        ("closure", ReplanRules.Closure),
        ("diversion", DiversionRule.Violations),
        ("pin", ReplanRules.Pin),
        ("fee-range", SchemeRules.FeeRange),
        ("bonus-range", SchemeRules.BonusRange),
        ("charge-range", SchemeRules.ChargeRange),
    ];

    /// <summary>Every value that <see cref="Violation.Rule"/> can have.</summary>
    public static IReadOnlyList<string> RuleNames { get; } = [.. Rules.Select(rule => rule.Name)];

    /// <summary>Lists the plan's violations and computes its figures under the scheme.</summary>
    public static Verdict Check(Scenario scenario, RoadTable roads, Plan plan, Scheme scheme)
    {
        var day = new ResolvedDay(new ScenarioFacts(scenario, roads), plan, scheme);
        return new Verdict(
            [.. Rules.SelectMany(rule => rule.Violations(day).Select(message => new Violation(rule.Name, message)))],
            [.. DayRules.Shortfalls(day)],
            PlanPricer.Price(day));
    }
}
