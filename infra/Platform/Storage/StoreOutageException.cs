using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>The store is down, locked or full. This is transient, so the step that hit it is retried and does not fail.</summary>
internal sealed class StoreOutageException(string message, Exception cause) : UnavailableException(message, cause)
{
    public bool IsFull { get; init; }

    /// <summary>Whether the store went away during a commit, so that the write may have taken effect.</summary>
    public bool IsInDoubt { get; init; }
}
