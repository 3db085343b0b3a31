using CwPipeline.Core.Solver;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.LowerLevelSolver;

/// <summary>Answers the fee designer's queries. It keeps no state that could change an answer, so any number of solvers can share a queue.</summary>
internal sealed class SolverStage(DocumentStore store, CarrierOptimizer optimizer) : IStage<AnswerScheme>
{
    public static void AddTo(Subscriptions bus)
    {
        bus.Services.AddSingleton<CarrierOptimizer>();
        bus.AddStage<AnswerScheme, SolverStage>(Queues.LowerLevelSolver);
        bus.AddStage<NetworkBuilt, PlanStage>(Queues.LowerLevelSolver);
    }

    public async Task<object> Run(AnswerScheme question, StageContext context) =>
        await optimizer.Answer(question, store, context.Results.Add, context.Cancellation);
}
