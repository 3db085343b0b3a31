namespace CwPipeline.Messages;

/// <summary>News for whoever is watching. Nothing depends on its arriving.</summary>
public sealed record RunProgressed(Guid RunId, string News);

/// <param name="Synopsis">A few lines for a person.</param>
public sealed record RunCompleted(Guid RunId, string OutputFilesId, bool MeetsDemand, string Synopsis);

public sealed record RunFailed(Guid RunId, FailureKind Kind, string Reason);

public enum FailureKind
{
    BadInput,

    /// <summary>The checker refused a plan, so nothing was sent out.</summary>
    CheckFailed,

    /// <summary>A service, the solver or the store could not do its part.</summary>
    Unavailable,
}
