using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Fallback;

/// <summary>
/// Plans a night under the scheme in force once its fee design has been given up. The reporting service hosts it,
/// since a dead designer may be the reason.
/// </summary>
internal sealed class FallbackStage(DocumentStore store, StepRepository steps, SchemeInForceService schemes, SolverClient solvers)
    : IStage<DesignAbandoned>
{
    public async Task<object> Run(DesignAbandoned abandoned, StageContext stage)
    {
        var built = (await steps.Of(abandoned.Request.RunId)).Select(step => step.Message).OfType<NetworkBuilt>().Single();
        var context = new BusPlanningContext(abandoned.Request, stage, store, solvers);
        var scheme = await schemes.For(await store.Get<Scenario>(built.ScenarioId));

        // If the designer has already asked for the baseline plan, the stored answer is reused.
        var session = await DesignSession.Start(built, context);
        await stage.ReportProgress("Planning the day under the scheme in force...");
        var decision = await session.PlanUnder(scheme) with { FallbackReason = abandoned.Reason };
        return new DecisionMade(abandoned.Request, stage.Results.Add(decision));
    }
}
