namespace CwPipeline.Messages;

/// <summary>What a run computes.</summary>
public enum Job
{
    /// <summary>The carrier's best plan under a given scheme.</summary>
    Plan,

    /// <summary>Fee design, and then the carrier's plan under the designed scheme.</summary>
    Design,

    /// <summary>One scheme for many days, with no orders.</summary>
    Tariff,
}

/// <summary>The parameters of a run. Every stage's message carries them.</summary>
/// <param name="Date">The day to plan, when the demand table holds several.</param>
/// <param name="Deadline">When to stop searching and go on with the best found.</param>
public sealed record RunRequest(Guid RunId, Job Job, DateOnly? Date, int Seed, DateTimeOffset? Deadline)
{
    /// <summary>Set to design fees with the paper's particle swarm instead of the default search.</summary>
    public SwarmSettings? Swarm { get; init; }

    /// <summary>Set to have an exact engine solve the integer plans.</summary>
    public EngineChoice? Engine { get; init; }

    /// <summary>Set to change one parameter of the scenario, as each run of a sensitivity sweep does.</summary>
    public Variation? Variation { get; init; }

    /// <summary>Set on a run of the nightly schedule, which publishes its orders and puts its scheme into force.</summary>
    public Night? Night { get; init; }

    /// <summary>Set on a run that changes orders which were already issued. Such a run skips the first stages of the pipeline.</summary>
    public Amendment? Amendment { get; init; }

    /// <summary>Set on a run whose job is <see cref="Job.Tariff"/>.</summary>
    public TariffRequest? Tariff { get; init; }

    /// <summary>
    /// The reason to abandon fee design, if this is a nightly design run and the time is at or past its cutoff. Otherwise null.
    /// </summary>
    public string? OverrunAt(DateTimeOffset time) =>
        Job == Job.Design && Night?.Cutoff <= time ? $"fee design had not finished by {Night.Cutoff:u}" : null;
}

/// <summary>The inputs and the cutoff of a run of the nightly schedule.</summary>
/// <param name="FeedId">The stored demand feed.</param>
/// <param name="SetupId">The stored setup: sites, fleets, distances and settings.</param>
/// <param name="Cutoff">When unfinished fee design is abandoned, and the orders are planned under the scheme already in force.</param>
/// <param name="CarryOverId">The stored tonnes that an earlier night left unserved, if they are added to the demand.</param>
public sealed record Night(string FeedId, string SetupId, DateTimeOffset Cutoff, string? CarryOverId = null)
{
    /// <summary>Whether a new scheme is only a proposal until a person approves it.</summary>
    public bool NeedsApproval { get; init; }

    /// <summary>The stored bans that were added for the date and that this run obeys, with who added each. Null if there are none.</summary>
    public string? BansId { get; init; }

    /// <summary>
    /// The stored facts that a replan or an approval obeys, in place of <see cref="BansId"/>: bans, breakdowns, closures and so on.
    /// </summary>
    public string? FactsId { get; init; }

    /// <summary>Set if the shift was under way when the date was first planned: the first time at which a truck may leave.</summary>
    public DateTimeOffset? StartsAt { get; init; }

    /// <summary>Whether fees come from a weekly or monthly tariff, so that the night only plans its orders.</summary>
    public bool FollowsTariff { get; init; }
}

/// <summary>What a run does with many days.</summary>
/// <param name="JudgesScheme">True to judge the run's scheme as it is. False to design one, and take the run's scheme as the one in force.</param>
public sealed record TariffRequest(bool JudgesScheme)
{
    /// <summary>Set on a proposal of the service. Without it the run is a study, whose days and scheme come from its files.</summary>
    public TariffProposal? Proposal { get; init; }
}

/// <summary>The inputs of a tariff that may be approved.</summary>
/// <param name="From">The first date of the period that it is for.</param>
/// <param name="FeedsId">The stored list of the feeds that it is designed on.</param>
/// <param name="SchemeId">The scheme in force, or else the one to judge.</param>
/// <param name="By">Who asked for it. Null if the schedule did, or nobody signed in.</param>
public sealed record TariffProposal(DateOnly From, string FeedsId, string SchemeId, string? By);

/// <summary>Why issued orders are changed.</summary>
public enum AmendmentKind
{
    /// <summary>A disruption was reported, and the rest of the shift is planned again.</summary>
    Replan,

    /// <summary>A proposed scheme was approved, and the orders that were planned under it are published.</summary>
    Approval,

    /// <summary>A replan that gives no orders until a dispatcher publishes it.</summary>
    Preview,
}

/// <summary>Says which issued orders a run changes, why, and at whose request.</summary>
/// <param name="EarlierRun">The run whose orders it changes. Null if they came from a file.</param>
/// <param name="By">Who asked for it, if that is known.</param>
public sealed record Amendment(AmendmentKind Kind, Guid? EarlierRun, string? By)
{
    /// <summary>For a preview, the stored change of the date's record that publishing it makes.</summary>
    public string? DraftId { get; init; }

    /// <summary>Whether it follows from a feed, a ban or a setup, so that no dispatcher may be watching.</summary>
    public bool IsUnattended { get; init; }
}

/// <summary>One changed parameter of a scenario, for a sensitivity sweep.</summary>
/// <param name="Name">A numeric setting as <c>settings.json</c> names it, such as <c>marketFee</c>, or one of this type's constants.</param>
public sealed record Variation(string Name, double Value)
{
    /// <summary>Shifts the fee range. The value is the new highest fee, and the range keeps its width.</summary>
    public const string FeeRange = "fee-range";

    /// <summary>Sets the total number of electric trucks, which is shared among the electric fleets in proportion to their sizes.</summary>
    public const string ElectricTrucks = "electric-trucks";

    /// <summary>Sets the speed, in km/h. The hourly driving cost is scaled with it, so that the cost per kilometre stays the same.</summary>
    public const string Speed = "speed";
}

/// <summary>A message that takes a run to its next stage.</summary>
public interface IStageMessage
{
    RunRequest Request { get; }
}
