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
public sealed record RunRequest(Guid RunId, Job Job, DateOnly? Date, int Seed, DateTimeOffset? Deadline)
{
    /// <summary>Set to search by the paper's method instead of the default.</summary>
    public SwarmSettings? Swarm { get; init; }

    /// <summary>Set to change one thing in the scenario, as a sweep does.</summary>
    public Variation? Variation { get; init; }

    /// <summary>Set on a run of the nightly schedule, whose orders go out and whose scheme comes into force.</summary>
    public Night? Night { get; init; }
}

/// <param name="Cutoff">When fee design is given up, and the orders are planned under the scheme in force.</param>
/// <param name="CarryOverId">What an earlier night left unserved, if it is added to the demand.</param>
public sealed record Night(string FeedId, string SetupId, DateTimeOffset Cutoff, string? CarryOverId = null);

/// <param name="Name">A numeric setting, or one of the paper's studies.</param>
public sealed record Variation(string Name, double Value)
{
    /// <summary>The value is the top of the fee range, which keeps its width.</summary>
    public const string FeeRange = "fee-range";

    public const string ElectricTrucks = "electric-trucks";

    /// <summary>In km/h. The hourly driving cost scales with it, since fuel goes by distance.</summary>
    public const string Speed = "speed";
}

/// <summary>A message that takes a run to its next stage.</summary>
public interface IStageMessage
{
    RunRequest Request { get; }
}
