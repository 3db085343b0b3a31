using CwPipeline.Messages;
using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.Platform.Messaging;

/// <summary>One service's step in a run. <see cref="StageConsumer{TMessage}"/> sees to delivery, commits and failures.</summary>
internal interface IStage<in TMessage>
    where TMessage : IStageMessage
{
    /// <returns>The message that announces the result.</returns>
    Task<object> Run(TMessage message, StageContext context);
}

internal sealed class StageContext(Guid run, IPublishEndpoint bus, CancellationToken cancellation)
{
    /// <summary>Committed together with the stage's message.</summary>
    public DocumentBatch Results { get; } = new();

    public CancellationToken Cancellation => cancellation;

    public Task Tell(string news) => bus.Publish(new RunProgressed(run, news), cancellation);
}
