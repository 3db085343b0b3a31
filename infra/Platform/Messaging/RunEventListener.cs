using CwPipeline.Messages;
using MassTransit;

namespace CwPipeline.Platform.Messaging;

/// <summary>Wakes whoever waits for an answer or a run's end. They also look at the store each second, so an event may be lost.</summary>
internal sealed class RunEventListener
{
    public const string QueuePrefix = "listener-";

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    public event Action<RunProgressed>? Progressed;

    private event Action<Guid>? Changed;

    /// <summary>Looks until there is something to find.</summary>
    /// <param name="subject">The id of a question or a run.</param>
    public async Task<T> Await<T>(Guid subject, Func<Task<T?>> look, CancellationToken cancellation)
        where T : class
    {
        // Not disposed, since an event may ring it just after the wait has ended.
        var bell = new SemaphoreSlim(0);
        Changed += Ring;
        try
        {
            while (true)
            {
                if (await look() is { } found)
                {
                    return found;
                }

                await bell.WaitAsync(Poll, cancellation);
            }
        }
        finally
        {
            Changed -= Ring;
        }

        void Ring(Guid id)
        {
            if (id == subject)
            {
                bell.Release();
            }
        }
    }

    private static Task Raise<T>(Action<T>? handlers, T news)
    {
        handlers?.Invoke(news);
        return Task.CompletedTask;
    }

    internal sealed class RunConsumer(RunEventListener listener) : IConsumer<RunProgressed>, IConsumer<RunCompleted>, IConsumer<RunFailed>
    {
        public Task Consume(ConsumeContext<RunProgressed> context) => Raise(listener.Progressed, context.Message);

        public Task Consume(ConsumeContext<RunCompleted> context) => Raise(listener.Changed, context.Message.RunId);

        public Task Consume(ConsumeContext<RunFailed> context) => Raise(listener.Changed, context.Message.RunId);
    }

    internal sealed class AnswerConsumer(RunEventListener listener) : IConsumer<QuestionAnswered>
    {
        public Task Consume(ConsumeContext<QuestionAnswered> context) => Raise(listener.Changed, context.Message.QuestionId);
    }
}
