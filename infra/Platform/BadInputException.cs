namespace CwPipeline.Platform;

/// <summary>The user can mend this. The message says what and where, one problem a line.</summary>
internal class BadInputException(string message) : Exception(message)
{
    /// <summary>Those in a file, one by one.</summary>
    public IReadOnlyList<InputProblem> Problems { get; init; } = [];
}

/// <summary>What was named does not exist.</summary>
internal sealed class NotFoundException(string message) : BadInputException(message);

/// <summary>The request is sound, but things have moved on since it made sense.</summary>
internal sealed class ConflictException(string message) : BadInputException(message);

/// <param name="Code">It begins with E for an error, and with W for a warning.</param>
/// <param name="Row">Null if it is about the whole file.</param>
internal sealed record InputProblem(string Code, string File, int? Row, string Cause, string Remedy);
