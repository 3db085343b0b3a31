using CwPipeline.Messages;
using MassTransit;

namespace CwPipeline.Platform.Messaging;

/// <summary>Passes MassTransit's events to the <see cref="RunEventListener"/>.</summary>
internal abstract class EventConsumer(RunEventListener listener)
{
    protected Task Raise(IRunEvent runEvent)
    {
        listener.Raise(runEvent);
        return Task.CompletedTask;
    }
}

internal sealed class RunEventConsumer(RunEventListener listener)
    : EventConsumer(listener), IConsumer<RunProgressed>, IConsumer<RunCompleted>, IConsumer<RunFailed>
{
    public Task Consume(ConsumeContext<RunProgressed> context) => Raise(context.Message);

    public Task Consume(ConsumeContext<RunCompleted> context) => Raise(context.Message);

    public Task Consume(ConsumeContext<RunFailed> context) => Raise(context.Message);
}

internal sealed class AnswerConsumer(RunEventListener listener) : EventConsumer(listener), IConsumer<QuestionAnswered>
{
    public Task Consume(ConsumeContext<QuestionAnswered> context) => Raise(context.Message);
}
