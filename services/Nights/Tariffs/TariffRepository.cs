using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Tariffs;

/// <summary>Reads proposed tariffs. They have no table of their own: each is a run, and its answer is in the audit trail.</summary>
internal sealed class TariffRepository(Database database, DocumentStore store, AuditLog audit)
{
    public const string Label = "tariff";

    /// <exception cref="NotFoundException">If the run proposes no tariff.</exception>
    public static ProposedTariff Find(IEnumerable<ProposedTariff> all, Guid run) =>
        all.FirstOrDefault(tariff => tariff.Run.Id == run) ?? throw new NotFoundException($"the run {run} proposes no tariff");

    public static Task<List<Run>> Runs(Sql sql) => RunRepository.Labelled(sql, Label);

    /// <summary>Oldest first.</summary>
    public Task<List<ProposedTariff>> All() => database.Read(All);

    public async Task<List<ProposedTariff>> All(Sql sql)
    {
        List<ProposedTariff> all = [];
        foreach (var run in await Runs(sql))
        {
            var entry = await AuditLog.Of(sql, Ruling.KeyFor(run.Id));
            all.Add(new ProposedTariff(run, entry is null ? null : await store.Get<Ruling>(sql, entry.RecordId), Sql.Time(entry?.RecordedAt)));
        }

        return all;
    }

    /// <exception cref="ConflictException">If its run has not completed.</exception>
    public async Task<AuditRecord> RecordOf(ProposedTariff tariff) => await audit.Of(tariff.Run.Id) is { } entry
        ? await store.Get<AuditRecord>(entry.RecordId)
        : throw new ConflictException($"the run {tariff.Run.Id} has no tariff, since it is {tariff.Run.StateName}");

    /// <summary>Its rates as its notice publishes them.</summary>
    public async Task<Scheme> SchemeOf(ProposedTariff tariff) =>
        (await store.Get<Scheme>((await store.Get<Tariff>((await RecordOf(tariff)).DecisionId)).SchemeId)).InWholeCents();
}
