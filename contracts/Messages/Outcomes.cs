using CwPipeline.Domain.Plans;

namespace CwPipeline.Messages;

/// <summary>A notification about a run, for any subscriber. The run does not depend on its delivery.</summary>
public interface IRunEvent
{
    Guid RunId { get; }
}

/// <summary>A run has made progress.</summary>
/// <param name="News">A progress message for a person to read. It is empty if only the share is new.</param>
public sealed record RunProgressed(Guid RunId, string News) : IRunEvent
{
    /// <summary>An estimate of how much of the run's work is done, from 0 to 1. Null if the event does not say.</summary>
    public double? Share { get; init; }
}

/// <summary>A solver has stored its answer to one of a run's <see cref="AnswerScheme"/> requests.</summary>
/// <param name="QuestionId">The request's message id, under which the answer is stored.</param>
public sealed record QuestionAnswered(Guid RunId, Guid QuestionId) : IRunEvent;

/// <summary>A run has finished, and its output files are stored.</summary>
/// <param name="Shortfalls">The demand that its plan leaves unserved.</param>
/// <param name="Synopsis">A summary of a few lines, for a person to read.</param>
/// <param name="AuditRecordId">Null if no fee was decided.</param>
public sealed record RunCompleted(Guid RunId, string OutputFilesId, IReadOnlyList<Shortfall> Shortfalls, string Synopsis, string? AuditRecordId)
    : IRunEvent
{
    /// <summary>Whether a new scheme is now waiting for approval.</summary>
    public bool ProposesScheme { get; init; }

    /// <summary>How many trucks' orders a replan has changed.</summary>
    public int ChangedTrucks { get; init; }

    /// <summary>How many sound trucks it leaves with no way home.</summary>
    public int StrandedTrucks { get; init; }
}

/// <summary>A run has ended without a result.</summary>
public sealed record RunFailed(Guid RunId, FailureKind Kind, string Reason) : IRunEvent;

/// <summary>Why a run failed.</summary>
public enum FailureKind
{
    /// <summary>The input has errors that its author can correct.</summary>
    BadInput,

    /// <summary>The checker rejected a plan, so nothing was published.</summary>
    CheckFailed,

    /// <summary>A service, the solver or the store failed or could not be reached.</summary>
    Unavailable,

    /// <summary>A stage met a bug in the product, so a retry is likely to fail in the same way.</summary>
    InternalError,
}
