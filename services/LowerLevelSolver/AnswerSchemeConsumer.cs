using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.LowerLevelSolver;

/// <summary>Plays the carrier. It keeps no state that could change an answer, so any number of these can share a queue.</summary>
internal sealed class AnswerSchemeConsumer(DocumentStore store, Carrier carrier, Shutdown shutdown) : IConsumer<AnswerScheme>
{
    public static void AddTo(IBusRegistrationConfigurator bus)
    {
        bus.AddSingleton<Carrier>();
        bus.AddConsumer<AnswerSchemeConsumer>().Endpoint(endpoint =>
        {
            // Holding no more questions than it has cores leaves the rest to other solvers.
            endpoint.Name = "lower-level-solver";
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = Environment.ProcessorCount;
        });
    }

    public async Task Consume(ConsumeContext<AnswerScheme> context)
    {
        var question = context.Message;
        var (network, scheme) = (await store.Get<Network>(question.NetworkId), await store.Get<Scheme>(question.SchemeId));

        // On a thread of its own, so that the bus keeps the pool.
        var (footprint, plan, _, certificate) = await Task.Factory.StartNew(
            () => carrier.Answer(question, network, scheme, shutdown.Token), shutdown.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await context.RespondAsync(new SchemeAnswered(footprint, plan is null ? null : await store.Put(plan), await store.Put(certificate)));
    }
}
