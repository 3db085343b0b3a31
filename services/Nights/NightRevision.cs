using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights;

/// <summary>One revision of a service date, with the state of its run.</summary>
/// <param name="RunId">Null until its run starts. It stays null if a correction arrives first.</param>
/// <param name="IsLatest">Whether it is the date's latest revision. One whose feed was withdrawn before it had a run does not count.</param>
internal sealed record NightRevision(DateOnly Date, int Revision, string FeedId, Guid? RunId, RunState? State, bool IsLatest, bool IsPublished)
{
    /// <summary>Whether its feed has been withdrawn. Orders that were planned from it stay until a later revision replaces them.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>Whether its run is still to start.</summary>
    public bool IsWaiting => RunId is null && IsLatest;

    /// <summary>Whether it has orders, or is going to.</summary>
    public bool IsLive => State is RunState.Running or RunState.Completed || IsWaiting;

    public string StateName => State?.ToString().ToLowerInvariant() ?? (IsWithdrawn ? "withdrawn" : IsLatest ? "scheduled" : "superseded");
}
