using CwPipeline.Core.Solver;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.LowerLevelSolver;

/// <summary>Plans or replans a day under a given scheme. It designs no fees, so it does not wait for the fee designer.</summary>
internal sealed class PlanStage(DocumentStore store, CarrierOptimizer optimizer) : IStage<NetworkBuilt>
{
    public async Task<object> Run(NetworkBuilt day, StageContext context)
    {
        await context.ReportProgress("Planning the day...");
        var decision = await optimizer.Plan(day, store, context.Results.Add, context.Cancellation, context.ReportShare);
        return new DecisionMade(day.Request, context.Results.Add(decision));
    }
}
