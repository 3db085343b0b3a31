using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.LowerLevelSolver;

/// <summary>Plays the carrier. It keeps no state that could change an answer, so any number of these can share a queue.</summary>
internal sealed class SolverStage(DocumentStore store) : IStage<AnswerScheme>
{
    private readonly Carrier carrier = new();

    public static void AddTo(IBusRegistrationConfigurator bus) => bus.AddStage<AnswerScheme, SolverStage>();

    public async Task<object> Run(AnswerScheme question, StageContext context)
    {
        var (network, scheme) = (await store.Get<Network>(question.NetworkId), await store.Get<Scheme>(question.SchemeId));

        // On a thread of its own, so that the bus keeps the pool.
        var answer = await Task.Factory.StartNew(
            () => carrier.Answer(question, network, scheme, context.Cancellation),
            context.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new SchemeAnswered(
            answer.Footprint,
            answer.Plan is null ? null : context.Results.Add(answer.Plan),
            answer.Proof is null ? null : context.Results.Add(answer.Proof.Certificate))
        { Engine = answer.Engine };
    }
}
