using CwPipeline.Domain.Plans;

namespace CwPipeline.Messages;

/// <summary>News of a run, for whoever is watching. The run does not depend on its arriving.</summary>
public interface IRunEvent
{
    Guid RunId { get; }
}

public sealed record RunProgressed(Guid RunId, string News) : IRunEvent;

/// <param name="QuestionId">The message id of an <see cref="AnswerScheme"/>, under which the store now holds its answer.</param>
public sealed record QuestionAnswered(Guid RunId, Guid QuestionId) : IRunEvent;

/// <param name="Synopsis">A few lines for a person.</param>
/// <param name="AuditRecordId">Null if no fee was decided.</param>
public sealed record RunCompleted(Guid RunId, string OutputFilesId, IReadOnlyList<Shortfall> Shortfalls, string Synopsis, string? AuditRecordId)
    : IRunEvent
{
    /// <summary>Whether a new scheme now waits for a person.</summary>
    public bool ProposesScheme { get; init; }
}

public sealed record RunFailed(Guid RunId, FailureKind Kind, string Reason) : IRunEvent;

public enum FailureKind
{
    BadInput,

    /// <summary>The checker refused a plan, so nothing was sent out.</summary>
    CheckFailed,

    /// <summary>A service, the solver or the store could not do its part.</summary>
    Unavailable,
}
