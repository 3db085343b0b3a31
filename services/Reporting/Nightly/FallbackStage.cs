using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Nightly;

/// <summary>Plans a night under the scheme in force. It is here and not in the designer, whose death may be the very reason.</summary>
internal sealed class FallbackStage(DocumentStore store, StepBook steps, SchemeBook schemes, Solvers solvers) : IStage<DesignAbandoned>
{
    public async Task<object> Run(DesignAbandoned abandoned, StageContext context)
    {
        var request = abandoned.Request;
        var built = (await steps.Of(request.RunId)).Select(step => step.Message).OfType<NetworkBuilt>().Single();
        var scenario = await store.Get<Scenario>(built.ScenarioId);
        var scheme = await schemes.For(scenario);

        await context.Tell("Planning the day under the scheme in force...");
        var answer = await solvers.Ask(request, built.NetworkId, scheme, Goal.MostProfit, Precision.WholeTrucks, null, context.Cancellation);
        return new DecisionMade(request, context.Results.Add(
            new Decision(built.ScenarioId, built.RoadsId, built.NetworkId, context.Results.Add(scheme), answer.Bounding(), Design: null)
            {
                FallbackReason = abandoned.Reason,
            }));
    }
}
