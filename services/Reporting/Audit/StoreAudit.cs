using System.Text;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Retention;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Verifies a whole store, once: the hash chain, each decision, every other document, and the rows that refer to them.</summary>
internal sealed class StoreAudit(
    DocumentStore store, AuditLog log, SetupRepository setups, NightRepository nights, RunRepository runs, StepRepository steps,
    FactRepository facts, LedgerRepository ledger, SummaryRepository summaries)
{
    private readonly Auditor auditor = new(store);
    private readonly List<string> faults = [];

    public async Task<AuditReport> Check(string? savedHead)
    {
        // Services may be writing meanwhile. Each list is read before the lists that must match it, so a new row never looks missing.
        var postedBefore = (await ReadTable<long>("postings", async () => [(await ledger.ReadIndex()).LastPosting])).SingleOrDefault();
        var (documents, runRows, chain) = (await store.List(), await ReadTable("runs", runs.All), await ReadTable("audit", log.All));
        var (setupRows, feedRows) = (await ReadTable("setups", setups.Rows), await ReadTable("feeds", nights.All));
        var factRows = await ReadTable("facts", facts.Rows);
        var index = (await ReadTable<LedgerIndex>("postings", async () => [await ledger.ReadIndex()])).SingleOrDefault() ?? new LedgerIndex([], []);
        faults.AddRange(ChainCheck.Faults(chain, savedHead));

        List<AuditedDecision> decisions = [];
        foreach (var entry in chain)
        {
            decisions.Add(await auditor.Check(entry));
            faults.AddRange(decisions[^1].Faults);
        }

        faults.AddRange(LinkFaults(runRows, decisions, feedRows));
        var runsNow = (await ReadTable("runs", runs.All)).Select(run => $"{run.Id}").ToHashSet();
        var otherKeys = runsNow.Select(run => $"{Ruling.KeyFor(Guid.Parse(run))}").ToHashSet();
        faults.AddRange(decisions.Where(decision => decision is { Settlement: null })
            .Where(decision => !runsNow.Contains(decision.Entry.RunId) && !otherKeys.Contains(decision.Entry.RunId))
            .Select(decision => $"decision {decision.Entry.Number}: its run's row is missing"));
        await CheckRows(setupRows, feedRows, factRows);
        await CheckLedger(index, decisions, postedBefore);
        foreach (var run in runRows)
        {
            await CheckReferences($"run {run.Id}", await ReadTable("steps", async () =>
                (await steps.RawMessages(run.Id)).SelectMany(text => DocumentReference.FindAll(Encoding.UTF8.GetBytes(text))).ToList()));
        }

        await CheckReferences("the store", documents.Select(document => new DocumentReference(document.Kind, document.Id)));
        var referencedIds = chain.Select(row => row.RecordId).Concat(setupRows.Select(row => row.Id)).Concat(feedRows.Select(row => row.FeedId));
        await FindOrphans(documents, [.. referencedIds, .. factRows.Select(row => row.Id), .. index.Postings.Select(row => row.Id)]);
        return new AuditReport(chain, decisions, [.. faults.Distinct()]);
    }

    /// <summary>Checks that each decision, its run's row and its night's row refer to each other.</summary>
    private static IEnumerable<string> LinkFaults(List<Run> runs, List<AuditedDecision> decisions, List<NightRevision> nights)
    {
        var recorded = decisions.Select(decision => decision.Entry.RecordId).ToHashSet();
        foreach (var run in runs.Where(run => run.Outcome is RunCompleted { AuditRecordId: { } id } && !recorded.Contains(id)))
        {
            yield return $"the audit row of run {run.Id}, for {run.Date:O}, is missing";
        }

        var planned = nights.Select(night => (night.FeedId, night.RunId)).ToHashSet();
        var runOf = runs.ToLookup(run => $"{run.Id}");
        foreach (var (entry, record, _, _, _) in decisions.Where(decision => decision.Ruling is null))
        {
            // Output files are served through the run's row, so it must match the record. Runs that had not ended when read are skipped.
            if (record is not null && runOf[entry.RunId].Any(run => run.State != RunState.Running && !RowMatchesRecord(run, record)))
            {
                yield return $"decision {entry.Number}: the row of its run {entry.RunId} has been changed";
            }

            if (record?.Command.Request is { Night: { } night } request && !planned.Contains((night.FeedId, request.RunId)))
            {
                yield return $"decision {entry.Number}: the row of its feed for {record.Date:O} has been changed or deleted";
            }
        }
    }

    private static bool RowMatchesRecord(Run run, AuditRecord record) => run.State == RunState.Completed && run.Command == record.Command
        && (run.Outcome as RunCompleted)?.OutputFilesId == record.OutputFilesId;

    private static string NameOf(Document document) => document.Kind switch
    {
        nameof(Setup) => $"setup {document.Read<Setup>().Version}",
        nameof(Feed) when document.Read<Feed>() is var feed => $"revision {feed.Revision} of {feed.Date:O}",
        nameof(Fact) or Fact.BanKind when document.Read<Fact>() is var fact => $"fact {fact.Number} of {fact.Date:O}",
        nameof(Posting) => $"posting {document.Read<Posting>().Number}",
        _ => $"the {document.Kind} {document.Id}",
    };

    private async Task CheckRows(
        List<(int Version, string Id)> setupRows, List<NightRevision> feedRows, List<(int Number, string Date, string Id)> factRows)
    {
        var rows = setupRows.Select(row => (Name: $"setup {row.Version}", row.Id))
            .Concat(feedRows.Select(row => (Name: $"revision {row.Revision} of {row.Date:O}", Id: row.FeedId)))
            .Concat(factRows.Select(row => (Name: $"fact {row.Number} of {row.Date}", row.Id)));
        foreach (var (name, id) in rows)
        {
            await CheckReferences(name, [new DocumentReference("document", id)]);
            if (await store.Find(id) is { IsIntact: true } document && NameOf(document) != name)
            {
                faults.Add($"the row of {name} has been changed: it points at {NameOf(document)}");
            }
        }
    }

    private async Task CheckLedger(LedgerIndex index, List<AuditedDecision> decisions, long postedBefore)
    {
        var (_, damage) = await auditor.References.Follow(index.Postings.Select(row => new DocumentReference($"posting {row.Number}", row.Id)));
        faults.AddRange(damage.Count > 0
            ? damage.Select(fault => $"the ledger: {fault}")
            : await new LedgerAudit(ledger, summaries, store, decisions, postedBefore).Check(index));
    }

    /// <summary>Detects deleted rows, even the newest: each document of these kinds must have a row that refers to it.</summary>
    private async Task FindOrphans(List<(string Id, string Kind)> documents, HashSet<string> referencedIds)
    {
        foreach (var (id, _) in documents.Where(row => ReachableDocuments.RootKinds.Contains(row.Kind) && !referencedIds.Contains(row.Id)))
        {
            if (await store.Find(id) is { IsIntact: true } document)
            {
                faults.Add($"the row of {NameOf(document)} is missing");
            }
        }
    }

    /// <summary>Skips documents that were reached before, so that each fault is reported once.</summary>
    private async Task CheckReferences(string owner, IEnumerable<DocumentReference> roots)
    {
        var (_, found) = await auditor.References.Follow([.. roots.Where(root => !auditor.References.HasSeen(root.Id))]);
        faults.AddRange([.. found.Where(fault => !faults.Any(known => known.EndsWith(fault, StringComparison.Ordinal)))
            .Select(fault => $"{owner}: {fault}")]);
    }

    private async Task<List<T>> ReadTable<T>(string table, Func<Task<List<T>>> rows)
    {
        try
        {
            return await rows();
        }
        catch (Exception error) when (error is not StoreOutageException)
        {
            faults.Add($"the table {table} has been changed, and cannot be read: {error.Message}");
            return [];
        }
    }
}
