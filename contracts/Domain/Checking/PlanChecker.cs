using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Checks and prices any plan, straight from the scenario. It knows nothing of the network or the solver,
/// so a mistake there cannot hide here.
/// </summary>
public static class PlanChecker
{
    public const string DemandMet = "demand-met";

    private static readonly (string Name, Func<Evidence, IEnumerable<string>> Breaches)[] Rules =
    [
        ("known-names", LegRules.KnownNames),
        ("allowed-leg", LegRules.AllowedLeg),
        ("road-exists", LegRules.RoadExists),
        ("full-payload", LegRules.FullPayload),
        ("material-handled", LegRules.MaterialHandled),
        ("time-grid", LegRules.TimeGrid),
        ("driving-time", LegRules.DrivingTime),
        ("within-shift", LegRules.WithinShift),
        ("leg-numbers", TourRules.LegNumbers),
        ("one-fleet", TourRules.OneFleet),
        ("starts-at-depot", TourRules.StartsAtDepot),
        ("ends-at-depot", TourRules.EndsAtDepot),
        ("one-tour", TourRules.OneTour),
        ("continuous-route", TourRules.ContinuousRoute),
        ("service-time", TourRules.ServiceTime),
        ("no-waiting", TourRules.NoWaiting),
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
        ("fee-range", SchemeRules.FeeRange),
        ("bonus-range", SchemeRules.BonusRange),
    ];

    public static IReadOnlyList<string> RuleNames { get; } = [.. Rules.Select(rule => rule.Name)];

    public static Verdict Check(Scenario scenario, RoadTable roads, Plan plan, Scheme scheme)
    {
        var evidence = new Evidence(new Rulebook(scenario, roads), plan, scheme);
        return new Verdict(
            [.. Rules.SelectMany(rule => rule.Breaches(evidence).Select(message => new Violation(rule.Name, message)))],
            [.. DayRules.Shortfalls(evidence)],
            PlanPricer.Price(evidence));
    }
}
