namespace CwPipeline.Platform.Messaging;

/// <summary>The sending end of a bus: MassTransit's, or the <see cref="DirectBus"/>.</summary>
internal interface IPublisher
{
    /// <param name="id">For a stage's message, its step's id.</param>
    Task Publish(object message, Guid run, Guid id, CancellationToken cancellation);
}
