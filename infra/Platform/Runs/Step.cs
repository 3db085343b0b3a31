namespace CwPipeline.Platform.Runs;

internal enum StepState
{
    Waiting,
    Working,
    Done,
}

/// <summary>One unit of a run's work: an outbox message, together with the lease of the worker that handles it.</summary>
/// <param name="Id">Also the message's id on the bus. It is a hash of the run and the content, so identical work gets the same id.</param>
/// <param name="Trace">The W3C trace context of whatever caused it.</param>
/// <param name="Holder">The process that last sent it or took it.</param>
/// <param name="DueAt">When it will be sent again, unless its lease is renewed. For a finished step, when it finished.</param>
/// <param name="Waited">How long it has waited for a worker.</param>
/// <param name="Attempts">How many times its lease has been acquired, not counting those released at a clean shutdown.</param>
internal sealed record Step(
    Guid Id, Guid RunId, string Queue, object Message, string? Trace, StepState State, string Holder,
    DateTimeOffset CreatedAt, DateTimeOffset DueAt, TimeSpan Waited, int Attempts);
