using CwPipeline.Core;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Amendments;

/// <summary>Starts the replan of a stored run. The request is validated first, so that an invalid one creates no revision.</summary>
internal sealed class ReplanService(DecisionRepository decisions, DocumentStore store, AmendmentService amendments, TimeProvider clock)
{
    /// <returns>The new run's first step, for the caller to send.</returns>
    public async Task<Step> Start(Run earlier, ReplanRequest request, string? by)
    {
        var (decision, inputs) = (await decisions.Of(earlier), new DocumentBatch());
        var scenarioId = inputs.Add(DisruptedDay.Of(
            await store.Get<Scenario>(decision.ScenarioId), await store.Get<RoadTable>(decision.RoadsId), await store.Get<Scheme>(decision.SchemeId),
            await store.Get<Plan>(decision.Dispatch.PlanId), request, earlier.Command.Request.Night is null ? null : clock.GetUtcNow()));
        return await amendments.Start(
            earlier, new Amendment(AmendmentKind.Replan, earlier.Id, by), inputs, run => new ScenarioIngested(run, scenarioId, decision.SchemeId));
    }
}
