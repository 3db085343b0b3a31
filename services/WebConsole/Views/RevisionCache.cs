using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.WebConsole.Views;

/// <summary>Which revision a night's run is, and in which revision each truck's orders last changed.</summary>
internal sealed class RevisionCache(RunRepository runs, NightRepository nights, DecisionRepository decisions, DocumentStore store)
{
    private const int Capacity = 64;

    private readonly OrderedDictionary<Guid, Task<Revision>> entries = [];

    /// <summary>Null for a study.</summary>
    public async Task<SheetRevision?> OfSheets(Guid run, DateOnly date) => await NumberOf(run) is { } number
        ? new SheetRevision(number, await nights.RunInForce(date) is { } inForce && inForce != run ? await NumberOf(inForce) : null)
        : null;

    /// <summary>Caches the task, so that all the phones that poll after a replan share one load. A failed load is retried.</summary>
    /// <param name="completed">A date's completed runs, oldest first.</param>
    public Task<Revision> OfLast(List<Guid> completed)
    {
        lock (entries)
        {
            var revision = entries.Remove(completed[^1], out var cached) && !cached.IsFaulted ? cached : Task.Run(() => Load(completed));
            if (entries.Count == Capacity)
            {
                entries.RemoveAt(0);
            }

            return entries[completed[^1]] = revision;
        }
    }

    private async Task<Revision> Load(List<Guid> completed)
    {
        var number = (await NumberOf(completed[^1]))!.Value;
        var changedIn = completed.Count == 1 ? [] : new Dictionary<string, int>((await OfLast(completed[..^1])).ChangedIn);
        foreach (var change in completed is [.., var before, var after] ? OrderChange.Between(await PlanOf(before), await PlanOf(after)) : [])
        {
            changedIn[change.Truck] = number;
        }

        return new Revision(number, changedIn);
    }

    private async Task<int?> NumberOf(Guid run) =>
        (await runs.Get(run)).Command.Request switch
        {
            { Amendment.Kind: AmendmentKind.Preview } => throw new ConflictException("a preview has no sheets until it is published"),
            { Night: { } night } => (await store.Get<Feed>(night.FeedId)).Revision,
            _ => null,
        };

    private async Task<Plan> PlanOf(Guid run) => await store.Get<Plan>((await decisions.Of(await runs.Get(run))).Dispatch.PlanId);
}

/// <param name="ChangedIn">By truck. It lacks those that still have the date's first orders.</param>
internal sealed record Revision(int Number, IReadOnlyDictionary<string, int> ChangedIn);
