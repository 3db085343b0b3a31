using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>Adds the demand that one date left unserved to the next date's, since that waste is still on site.</summary>
internal sealed class CarryOverService(
    NightRepository nights, RunRepository runs, DecisionRepository decisions, DocumentStore store, DriverReportRepository reports,
    NightOptions options, TimeProvider clock)
{
    public static Scenario Apply(CarryOver carry, Scenario day)
    {
        var (demand, notes) = (day.Demand.ToList(), day.Notes.ToList());
        var sites = day.Sites.Where(site => site.Kind is SiteKind.Production or SiteKind.Backfill).Select(site => site.Id).ToHashSet();
        var carried = carry.Shortfalls.ToLookup(row => sites.Contains(row.Site));
        foreach (var row in carried[true])
        {
            var index = demand.FindIndex(
                existing => existing.Site == row.Site && existing.Material.Equals(row.Material, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                demand.Add(new Demand(row.Site, row.Material, row.Tonnes));
            }
            else
            {
                demand[index] = demand[index] with { Tonnes = Math.Round(demand[index].Tonnes + row.Tonnes, 6) };
            }
        }

        if (carried[true].Any())
        {
            notes.Add($"{carried[true].Sum(row => row.Tonnes):#,0.###} t left unserved on {carry.From:O} are carried over.");
        }

        notes.AddRange(carried[false].Select(row => $"{row.Tonnes:#,0.###} t at '{row.Site}' are not carried over, since that site has gone."));
        return day with { Demand = demand, Notes = notes };
    }

    /// <summary>An earlier date that is still to be planned, or is being planned. The night must wait for it, to know what is carried over.</summary>
    /// <param name="unpublished">The revisions whose orders have not been published.</param>
    public static NightRevision? FindBlockingNight(NightRevision night, IEnumerable<NightRevision> unpublished) =>
        unpublished.FirstOrDefault(other => other.Date < night.Date && other is { IsWaiting: true } or { State: RunState.Running });

    /// <summary>
    /// What the last planned date before this one left unserved. Null if that is nothing, or was already carried over to a later date.
    /// </summary>
    public async Task<CarryOver?> Into(DateOnly date)
    {
        var planned = (await nights.All()).FindAll(night => night.State is RunState.Completed or RunState.Running);
        if (planned.FindLast(night => night.Date < date && night.State == RunState.Completed) is not { } last
            || await LeftBy(last) is not [_, ..] shortfalls)
        {
            return null;
        }

        var nextDate = planned.Find(night => night.Date > date)?.Date;
        var next = planned.FindLast(night => night.Date == nextDate);
        var taken = next is not null && (await runs.Get(next.RunId!.Value)).Command.Request.Night?.CarryOverId is { } id
            ? await store.Get<CarryOver>(id)
            : null;
        return taken?.From == last.Date ? null : new CarryOver(last.Date, shortfalls);
    }

    private async Task<IReadOnlyList<Shortfall>> LeftBy(NightRevision night)
    {
        var run = await runs.Get(night.RunId!.Value);
        if (options.CarryOverFrom != "drivers" || await reports.On(night.Date) is not [_, ..] reported)
        {
            return (run.Outcome as RunCompleted)?.Shortfalls ?? [];
        }

        var decision = await decisions.Of(run);
        var logs = DriverLog.Of(await store.Get<Plan>(decision.Dispatch.PlanId), reported);
        return ReportedShortfalls.Of(await store.Get<Scenario>(decision.ScenarioId), logs, clock.GetUtcNow());
    }
}
