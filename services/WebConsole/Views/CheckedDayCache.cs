using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>Completed runs' days. Nothing is shown that has not passed the checker, so the few in use are kept checked.</summary>
internal sealed class CheckedDayCache(RunRepository runs, DecisionRepository decisions, DocumentStore store)
{
    private const int MostKept = 8;

    private readonly OrderedDictionary<Guid, Task<Day>> kept = [];

    public async Task<DispatchSchedule> Schedule(Guid run) => (await Of(run)).Rota;

    public async Task<CheckedDay> Checked(Guid run) => (await Of(run)).Rota.Day;

    public async Task<List<SiteDay>> Sites(Guid run)
    {
        var day = await Of(run);
        return day.Sites ??= SiteDay.Of(day.Rota, await store.Get<Network>(day.Decision.NetworkId));
    }

    /// <summary>A page asks for several views at once, and they share one load.</summary>
    private Task<Day> Of(Guid run)
    {
        lock (kept)
        {
            var day = kept.Remove(run, out var known) && !known.IsFaulted ? known : Task.Run(() => Load(run));
            if (kept.Count == MostKept)
            {
                kept.RemoveAt(0);
            }

            return kept[run] = day;
        }
    }

    private async Task<Day> Load(Guid id)
    {
        var run = await runs.GetOrNotFound(id);
        var decision = await decisions.Of(run);
        return new Day(decision, new DispatchSchedule(await CheckedDay.Load(decision, run.Command.Request.Seed, store)));
    }

    private sealed record Day(Decision Decision, DispatchSchedule Rota)
    {
        public List<SiteDay>? Sites { get; set; }
    }
}
