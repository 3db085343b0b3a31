using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Platform.Messaging;

/// <summary>Carries an exception's kind across processes, as a <see cref="RunFailed"/> and back.</summary>
internal static class RunFailures
{
    public static RunFailed Of(Step step, Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Of(step, first),
        BadInputException => new(step.RunId, FailureKind.BadInput, error.Message),
        CheckFailedException => new(step.RunId, FailureKind.CheckFailed, error.Message),
        UnavailableException => new(step.RunId, FailureKind.Unavailable, error.Message),
        InternalErrorException => new(step.RunId, FailureKind.InternalError, error.Message),
        _ when IsOfTheMachine(error) => new(step.RunId, FailureKind.Unavailable, $"{step.Queue} failed: {error.GetBaseException().Message}"),
        _ => new(step.RunId, FailureKind.InternalError, InternalErrorException.Describe(step.Queue, error)),
    };

    /// <summary>Whether the machine lacks memory, a disk or a native library. That is no bug.</summary>
    public static bool IsOfTheMachine(Exception error) =>
        error.GetBaseException() is OutOfMemoryException or IOException or UnauthorizedAccessException or DllNotFoundException;

    public static Exception ToException(this RunFailed failure) => failure.Kind switch
    {
        FailureKind.BadInput => new BadInputException(failure.Reason),
        FailureKind.CheckFailed => new CheckFailedException(failure.Reason),
        FailureKind.InternalError => new InternalErrorException(failure.Reason),
        _ => new UnavailableException(failure.Reason),
    };
}
