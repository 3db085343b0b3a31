namespace CwPipeline.Messages;

public enum Job
{
    /// <summary>The carrier's best plan under a given scheme.</summary>
    Plan,

    /// <summary>The night's whole job, with fee design.</summary>
    Design,
}

/// <summary>What the user asked for. It travels with the run from stage to stage.</summary>
/// <param name="Date">The service day, when the demand holds several.</param>
/// <param name="Deadline">When to stop searching and go on with the best found.</param>
public sealed record RunRequest(Guid RunId, Job Job, DateOnly? Date, int Seed, DateTimeOffset? Deadline);

/// <summary>A message that takes a run to its next stage.</summary>
public interface IStageMessage
{
    RunRequest Request { get; }
}
