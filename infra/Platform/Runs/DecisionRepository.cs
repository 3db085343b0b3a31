using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>Finds what a completed run decided.</summary>
internal sealed class DecisionRepository(AuditLog audit, StepRepository steps, DocumentStore store)
{
    /// <summary>The decision's document id. The audit trail is preferred to the steps table, since it is tamper-evident.</summary>
    /// <exception cref="ConflictException">If the run has no orders.</exception>
    public async Task<string> IdOf(Run run) => run.State != RunState.Completed || run.Command.Request.Tariff is not null
        ? throw new ConflictException($"the run {run.Id} has no orders, since it is {(run.State == RunState.Completed ? "a tariff" : run.StateName)}")
        : await audit.Of(run.Id) is { } entry
            ? (await store.Get<AuditRecord>(entry.RecordId)).DecisionId
            : (await steps.Of(run.Id)).Select(step => step.Message).OfType<DecisionMade>().Last().DecisionId;

    public async Task<Decision> Of(Run run) => await store.Get<Decision>(await IdOf(run));
}
