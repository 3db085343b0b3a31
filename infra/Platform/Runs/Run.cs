using CwPipeline.Messages;

namespace CwPipeline.Platform.Runs;

internal enum RunState
{
    Running,
    Completed,
    Failed,
    Cancelled,
}

/// <summary>One pass of a scenario through the pipeline: a row of the runs table.</summary>
/// <param name="Date">Null until the scenario has been read, unless the request named it.</param>
/// <param name="Outcome">A <see cref="RunCompleted"/> or a <see cref="RunFailed"/>.</param>
/// <param name="RetryId">The run that was started in this one's place.</param>
internal sealed record Run(
    IngestScenario Command, DateOnly? Date, RunState State, DateTimeOffset StartedAt, DateTimeOffset? EndedAt, object? Outcome, Guid? RetryId)
{
    public Guid Id => Command.Request.RunId;

    public string StateName => State.ToString().ToLowerInvariant();
}
