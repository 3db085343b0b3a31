using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>A day's headline figures, as the checker priced them.</summary>
/// <param name="ProfitBound">A proven upper bound on any plan's profit. Null for a replan.</param>
/// <param name="ReplannedAt">When the last replan took effect. Legs that left earlier are unchanged.</param>
internal sealed record DaySummary(
    DateOnly Date, string TimeZone, DateTimeOffset ShiftStart, DateTimeOffset ShiftEnd, int IntervalMinutes,
    double HauledTonnes, double UnservedTonnes, double Pollution, double Subsidy, double Profit, double? ProfitBound,
    IReadOnlyList<FleetUse> Fleets, IReadOnlyList<string> Materials, RoadSource Distances, IReadOnlyList<string> Notes,
    string? FallbackReason, bool ProposesScheme, DateTimeOffset? ReplannedAt, IReadOnlyList<Disruption> Disruptions)
{
    /// <summary>The electricity that the trucks use. Null if no fleet says how much it uses.</summary>
    public double? Kwh { get; init; }

    /// <summary>The grid's part of <see cref="Pollution"/>.</summary>
    public double GridPollution { get; init; }

    public IReadOnlyList<CarrierShare> Carriers { get; init; } = [];

    public IReadOnlyList<BatteryUse> Batteries { get; init; } = [];

    /// <summary>Those known before the shift. The others are among the <see cref="Disruptions"/>.</summary>
    public IReadOnlyList<Ban> Bans { get; init; } = [];

    public bool HasDrivers { get; init; }

    /// <summary>The trucks that the last replan found elsewhere than their orders said.</summary>
    public IReadOnlyList<TruckProgress> Progress { get; init; } = [];

    /// <summary>The sound trucks that cannot get home, and where each must stay.</summary>
    public IReadOnlyList<StrandedTruck> Stranded { get; init; } = [];

    /// <summary>The sound trucks that are in service and have no orders.</summary>
    public IReadOnlyList<string> SpareTrucks { get; init; } = [];

    public static DaySummary Of(DispatchSchedule schedule)
    {
        var (day, scenario, figures) = (schedule.Day, schedule.Day.Scenario, schedule.Day.Dispatch.Figures);
        var roster = new TruckRoster(scenario, day.Dispatch.Plan, scenario.Replan?.Disruptions ?? []);
        return new DaySummary(
            scenario.Date, scenario.Settings.TimeZone, day.Local(scenario.ShiftStart()), day.Local(scenario.ShiftEnd()),
            scenario.Settings.IntervalMinutes, figures.TonnesHauled, day.Unserved.Sum(row => row.Tonnes), figures.Pollution, figures.Subsidy,
            figures.Profit, day.Dispatch.ProfitBound,
            [.. scenario.Fleets.Select(fleet => new FleetUse(fleet.Id, fleet.Power, fleet.Trucks, figures.Trucks[fleet.Id], fleet.Carrier))],
            scenario.Materials(), day.Roads.Source, [.. scenario.Notes, .. day.Roads.Notes], day.FallbackReason, day.Proposal is not null,
            Local(scenario.Replan?.At),
            [
                .. (scenario.Replan?.Disruptions ?? []).Select(change =>
                    change with { PlannedAt = day.Local(change.PlannedAt), From = day.Local(change.From), Until = Local(change.Until) }),
            ])
        {
            Kwh = day.CountsKwh ? figures.Kwh : null,
            GridPollution = figures.GridPollution,
            Carriers = CarrierShare.Of(figures),
            Batteries = BatteryUse.Of(day),
            Bans = day.Bans,
            HasDrivers = day.HasDrivers,
            SpareTrucks =
            [
                .. roster.Names.All.Where(roster.IsInService).Except(day.Dispatch.Plan.Orders.Select(order => order.Truck))
                    .Except(scenario.Replan?.Breakdowns().Keys.AsEnumerable() ?? []),
            ],
            Stranded =
                [.. schedule.Trucks.Where(truck => truck.StrandedAt is not null).Select(truck => new StrandedTruck(truck.Truck, truck.StrandedAt!))],
            Progress =
            [
                .. (scenario.Replan?.CurrentProgress() ?? []).Values
                    .Select(entry => entry with { PlannedAt = day.Local(entry.PlannedAt), ReadyAt = Local(entry.ReadyAt) }),
            ],
        };

        DateTimeOffset? Local(DateTimeOffset? time) => time is { } known ? day.Local(known) : null;
    }
}

internal sealed record FleetUse(string Fleet, Power Power, int Trucks, int Used, string? Carrier);

internal sealed record StrandedTruck(string Truck, string Site);
