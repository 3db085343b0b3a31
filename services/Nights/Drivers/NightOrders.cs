using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Drivers;

/// <summary>One run's orders, as drivers' reports are judged against them.</summary>
/// <param name="StartedAt">When the run started. A replan has read the reports that had arrived by then.</param>
internal sealed record NightOrders(Scenario Day, Plan Plan, Guid Run, DateTimeOffset StartedAt)
{
    public static async Task<NightOrders> Of(Sql sql, Scenario day, Plan plan, Guid run) =>
        new(day, plan, run, Sql.Time(await sql.Scalar<long>("SELECT started_at FROM runs WHERE id = @run", new { run = Sql.Key(run) })));

    /// <param name="run">A night's completed run that has an audit record.</param>
    public static async Task<NightOrders> Load(Sql sql, DocumentStore store, Guid run)
    {
        var record = await store.Get<AuditRecord>(sql, (await AuditLog.Of(sql, run))!.RecordId);
        var decision = await store.Get<Decision>(sql, record.DecisionId);
        return await Of(sql, await store.Get<Scenario>(sql, decision.ScenarioId), await store.Get<Plan>(sql, decision.Dispatch.PlanId), run);
    }
}
