using CwPipeline.Domain;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Bans;

/// <summary>What adding or lifting a ban does to its date's orders.</summary>
internal enum BanEffect
{
    /// <summary>It had been added, or lifted, already.</summary>
    Unchanged,

    /// <summary>The date has not been planned, and its night takes the change when it starts.</summary>
    Scheduled,

    /// <summary>The whole day is planned again.</summary>
    Revision,

    /// <summary>The rest of the day is replanned.</summary>
    Replan,

    /// <summary>Another run is changing the orders, and a replan follows it.</summary>
    Queued,

    /// <summary>The ban is stored, but the run that should apply it has failed or cannot start. An alert says so.</summary>
    NotApplied,

    /// <summary>The ban is lifted, but the orders that obey it stay.</summary>
    Kept,
}

/// <param name="Revision">The revision that takes the change, or for <see cref="BanEffect.Queued"/> the one that it waits for.</param>
internal sealed record BanOutcome(AddedBan Added, BanEffect Effect, NightRevision? Revision = null)
{
    public bool IsLift { get; init; }

    public IReadOnlyList<InputProblem> Warnings { get; init; } = [];

    /// <summary>For the caller to send. Null if no run was started, or another process started it.</summary>
    public Step? FirstStep { get; init; }

    public string Message => $"Ban {Added.Number} " + (Effect, IsLift ? "lifted" : "added") switch
    {
        (BanEffect.Unchanged, var verb) => $"has been {verb} already, so nothing changes.",
        (BanEffect.Scheduled, var verb) => $"is {verb}. {Added.Date:O} is not planned yet, and its night will take that into account.",
        (BanEffect.Revision, var verb) => $"is {verb}. The whole of {Added.Date:O} is planned again, as revision {Revision?.Revision}.",
        (BanEffect.Replan, _) => $"is added. The rest of {Added.Date:O} is replanned from now, as revision {Revision?.Revision}.",
        (BanEffect.Queued, _) => $"is added. The rest of {Added.Date:O} is replanned as soon as revision {Revision?.Revision} has ended.",
        (BanEffect.NotApplied, _) => $"is added, but the orders for {Added.Date:O} do not obey it yet. See the alerts.",
        _ => $"is lifted, but the orders for {Added.Date:O} stay as they are, since a replan cannot take a ban back.",
    };
}
