using CwPipeline.Domain.Plans;
using CwPipeline.Messages;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights;

/// <summary>One revision of one service date's demand.</summary>
/// <param name="Digest">A hash of the date's rows, whatever their order and the file's form.</param>
/// <param name="ContentId">The file as it came. It may hold other dates too.</param>
internal sealed record Feed(
    DateOnly Date, int Revision, string Digest, int Rows, double Tonnes, string FileName, string ContentId, DateTimeOffset ReceivedAt)
{
    /// <summary>Set on a revision that a replan or an approval made. It repeats the feed of the revision that it changes.</summary>
    public Amendment? Amendment { get; init; }
}

/// <summary>What one date's orders left unserved, for a later date to move.</summary>
internal sealed record CarryOver(DateOnly From, IReadOnlyList<Shortfall> Shortfalls);

/// <summary>Where a revision stands.</summary>
/// <param name="RunId">Null until its time has come, and for good if it was corrected before then.</param>
/// <param name="IsLatest">Whether no correction has followed it.</param>
internal sealed record NightRevision(DateOnly Date, int Revision, string FeedId, Guid? RunId, RunState? State, bool IsLatest, bool IsPublished)
{
    /// <summary>Whether it has orders, or is going to.</summary>
    public bool IsLive => State is RunState.Running or RunState.Completed || (RunId is null && IsLatest);

    public string StateName => State?.ToString().ToLowerInvariant() ?? (IsLatest ? "scheduled" : "superseded");
}
