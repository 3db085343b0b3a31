using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>
/// A small LRU cache of completed runs. The console shows only plans that have passed the checker, and this saves checking them on every
/// request.
/// </summary>
internal sealed class CheckedDayCache(RunRepository runs, DecisionRepository decisions, DocumentStore store)
{
    private const int Capacity = 8;

    private readonly OrderedDictionary<Guid, Task<Entry>> entries = [];

    public async Task<DispatchSchedule> Schedule(Guid run) => (await GetOrLoad(run)).Schedule;

    public async Task<CheckedDay> Checked(Guid run) => (await GetOrLoad(run)).Schedule.Day;

    public async Task<List<SiteDay>> Sites(Guid run)
    {
        var day = await GetOrLoad(run);
        return day.Sites ??= SiteDay.Of(day.Schedule, await store.Get<Network>(day.Decision.NetworkId));
    }

    /// <summary>Caches the task, so that a page's concurrent requests share one load. A failed load is retried.</summary>
    private Task<Entry> GetOrLoad(Guid run)
    {
        lock (entries)
        {
            var day = entries.Remove(run, out var cached) && !cached.IsFaulted ? cached : Task.Run(() => Load(run));
            if (entries.Count == Capacity)
            {
                entries.RemoveAt(0);
            }

            return entries[run] = day;
        }
    }

    private async Task<Entry> Load(Guid id)
    {
        var run = await runs.GetOrNotFound(id);
        var decision = await decisions.Of(run);
        return new Entry(decision, new DispatchSchedule(await CheckedDay.Load(decision, run.Command.Request.Seed, store)));
    }

    private sealed record Entry(Decision Decision, DispatchSchedule Schedule)
    {
        public List<SiteDay>? Sites { get; set; }
    }
}
