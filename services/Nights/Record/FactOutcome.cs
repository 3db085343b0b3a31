using CwPipeline.Domain;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Record;

/// <summary>What a change of the log does to its date's orders.</summary>
internal enum FactEffect
{
    /// <summary>It had been added, or withdrawn, already.</summary>
    Unchanged,

    /// <summary>The date has not been planned, and its night takes the change when it starts.</summary>
    Scheduled,

    /// <summary>The whole day is planned again.</summary>
    Revision,

    /// <summary>The rest of the day is replanned.</summary>
    Replan,

    /// <summary>Another run is changing the orders, and a replan follows it.</summary>
    Queued,

    /// <summary>The change is stored, but the run that should apply it has failed or cannot start. An alert says so.</summary>
    NotApplied,

    /// <summary>What is withdrawn had never reached the orders.</summary>
    NoneNeeded,
}

/// <param name="Revision">The revision that takes the change, or for <see cref="FactEffect.Queued"/> the one that it waits for.</param>
internal sealed record FactOutcome(Fact Fact, FactEffect Effect, NightRevision? Revision = null)
{
    /// <summary>The service date whose orders this is about.</summary>
    public DateOnly Date { get; init; } = Fact.Date;

    public bool IsWithdrawal { get; init; }

    public IReadOnlyList<InputProblem> Warnings { get; init; } = [];

    /// <summary>For the caller to send. Empty if no run was started, or another process started it.</summary>
    public IReadOnlyList<Step> FirstSteps { get; init; } = [];

    /// <summary>A line for what was done, and one for its effect.</summary>
    public string Message => string.Join('\n', Act, Effect switch
    {
        FactEffect.Unchanged => "It was so already, and nothing changes.",
        FactEffect.Scheduled => $"{Date:O} is not planned yet, and its night will take that into account.",
        FactEffect.Revision => $"The whole of {Date:O} is planned again, as revision {Revision?.Revision}.",
        FactEffect.Replan => $"The rest of {Date:O} is replanned from now, as revision {Revision?.Revision}.",
        FactEffect.Queued => $"The rest of {Date:O} is replanned as soon as revision {Revision?.Revision} has ended.",
        FactEffect.NotApplied => $"The orders for {Date:O} do not obey that yet. See the alerts.",
        _ => $"The orders for {Date:O} stay as they are.",
    });

    private string Act => (Fact, IsWithdrawal) switch
    {
        ({ Ban: not null }, false) => $"Ban {Fact.Number} is added.",
        ({ Ban: not null }, true) => $"Ban {Fact.Number} is lifted.",
        ({ WithdrawnFeed: { } revision }, false) => $"The feed of revision {revision} is withdrawn.",
        _ => $"Entry {Fact.Number} is withdrawn.",
    };
}
