using CwPipeline.Messages;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Wakes tasks that wait for a solver's answer or the end of a run. They also poll the store every second, so a lost event only causes a delay.
/// </summary>
internal sealed class RunEventListener
{
    public const string QueuePrefix = "listener-";

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    public event Action<RunProgressed>? Progressed;

    private event Action<Guid>? Changed;

    /// <summary>Calls <paramref name="poll"/> every second, and on each event about the subject, until it returns a value.</summary>
    /// <param name="subject">The id of a question or a run.</param>
    public async Task<T> WaitFor<T>(Guid subject, Func<Task<T?>> poll, CancellationToken cancellation)
        where T : class
    {
        // Not disposed, since an event may release it just after the wait has ended.
        var signal = new SemaphoreSlim(0);
        Changed += OnChanged;
        try
        {
            while (true)
            {
                if (await poll() is { } found)
                {
                    return found;
                }

                await signal.WaitAsync(PollInterval, cancellation);
            }
        }
        finally
        {
            Changed -= OnChanged;
        }

        void OnChanged(Guid id)
        {
            if (id == subject)
            {
                signal.Release();
            }
        }
    }

    public void Raise(IRunEvent runEvent)
    {
        if (runEvent is RunProgressed progressed)
        {
            Progressed?.Invoke(progressed);
        }
        else
        {
            Changed?.Invoke(runEvent is QuestionAnswered answered ? answered.QuestionId : runEvent.RunId);
        }
    }
}
