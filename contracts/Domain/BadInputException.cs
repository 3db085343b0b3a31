namespace CwPipeline.Domain;

/// <summary>The input has errors that its author can correct. The message lists one problem on each line.</summary>
public class BadInputException : Exception
{
    internal BadInputException(string message)
        : base(message)
    {
    }

    /// <summary>Each problem with its location and remedy, errors before warnings. It holds at most 1,000.</summary>
    public IReadOnlyList<InputProblem> Problems { get; internal init; } = [];
}
