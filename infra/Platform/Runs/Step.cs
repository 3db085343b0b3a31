namespace CwPipeline.Platform.Runs;

internal enum StepState
{
    Waiting,
    Working,
    Done,
}

/// <summary>A message, and the work that it asks for.</summary>
/// <param name="Id">The message's id on the bus. It follows from the content, so the same work is the same step.</param>
/// <param name="Trace">The W3C trace context of whatever caused it.</param>
/// <param name="Holder">The process that last sent it or took it.</param>
/// <param name="DueAt">When it is sent again, unless its holder renews the lease. Once it is done, when that was.</param>
/// <param name="Waited">How long it has been on the bus without being taken.</param>
/// <param name="Attempts">How often it has been taken and not handed back.</param>
internal sealed record Step(
    Guid Id, Guid RunId, string Queue, object Message, string? Trace, StepState State, string Holder,
    DateTimeOffset CreatedAt, DateTimeOffset DueAt, TimeSpan Waited, int Attempts);
