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

    /// <summary>Set to have an exact engine plan the whole trucks.</summary>
    public EngineChoice? Engine { get; init; }

    /// <summary>Set to change one thing in the scenario, as a sweep does.</summary>
    public Variation? Variation { get; init; }

    /// <summary>Set on a run of the nightly schedule, whose orders go out and whose scheme comes into force.</summary>
    public Night? Night { get; init; }

    /// <summary>Set on a run that changes orders which have been given already. It starts part of the way along the pipeline.</summary>
    public Amendment? Amendment { get; init; }

    /// <summary>Why a night's fee design is given up at this time. Null while it may go on, and for any other run.</summary>
    public string? OverrunAt(DateTimeOffset time) =>
        Job == Job.Design && Night?.Cutoff <= time ? $"fee design had not finished by {Night.Cutoff:u}" : null;
}

/// <param name="Cutoff">When fee design is given up, and the orders are planned under the scheme in force.</param>
/// <param name="CarryOverId">What an earlier night left unserved, if it is added to the demand.</param>
public sealed record Night(string FeedId, string SetupId, DateTimeOffset Cutoff, string? CarryOverId = null)
{
    /// <summary>Whether a new scheme is only a proposal until a person approves it.</summary>
    public bool NeedsApproval { get; init; }
}

public enum AmendmentKind
{
    Replan,

    /// <summary>A proposed scheme was approved, and the orders that were planned under it go out.</summary>
    Approval,
}

/// <param name="EarlierRun">The run whose orders it changes. Null if they came from a file.</param>
/// <param name="By">Who asked for it, if that is known.</param>
public sealed record Amendment(AmendmentKind Kind, Guid? EarlierRun, string? By);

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
