using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Core.Networks;

/// <summary>Works out a leg's intervals, margin and pollution from the minutes that it takes to drive.</summary>
internal sealed class LegPricer(Scenario scenario)
{
    private readonly Settings settings = scenario.Settings;

    public double FreeFlowMinutes(Road road) => road.Minutes ?? road.Km / settings.SpeedKmh * 60;

    public int WholeIntervals(double minutes) => Math.Max(1, (int)Math.Ceiling(minutes / settings.IntervalMinutes - 1e-9));

    public int ServiceIntervals(Site site) => WholeIntervals(site.ServiceMinutes ?? 0);

    public double Kwh(Leg leg) => leg.Km * (leg.IsLoaded() ? scenario.Fleets[leg.Fleet].KwhPerKmLoaded : scenario.Fleets[leg.Fleet].KwhPerKmEmpty);

    public Leg Price(Leg leg, double minutes)
    {
        var (fleet, origin, destination) = (scenario.Fleets[leg.Fleet], scenario.Sites[leg.From], scenario.Sites[leg.To]);
        var (intervals, tonnes) = (WholeIntervals(minutes), leg.IsLoaded() ? fleet.Payload : 0);
        var isFree = settings.Rules == RuleSet.Paper && (origin.Kind == Depot || destination.Kind == Depot);
        var margin = tonnes * settings.HaulPricePerTonne
            - (origin.Kind == Depot ? fleet.FixedCost : 0)
            - (isFree ? 0 : fleet.DrivingCostPerHour * intervals * settings.IntervalMinutes / 60 + fleet.CostPerKm * leg.Km);
        var speed = leg.Km > 0 && minutes > 0 ? leg.Km / minutes * 60 : settings.SpeedKmh;
        var litres = isFree || fleet.Power == Power.Electric ? 0 : settings.Emissions.DieselLitres(leg.Km, fleet.EmptyWeight + tonnes, speed);
        var grid = isFree ? 0 : settings.PollutionPerKwh * Kwh(leg);
        return leg with
        {
            Intervals = intervals,
            Lead = destination.Kind != Depot ? intervals + ServiceIntervals(destination) : isFree ? 0 : intervals,
            Margin = margin,
            Pollution = litres + grid + (destination.Kind == Facility ? tonnes * destination.PollutionPerTonne : 0),
        };
    }
}
