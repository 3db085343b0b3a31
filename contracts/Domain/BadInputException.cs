namespace CwPipeline.Domain;

/// <summary>The input is wrong in a way that its author can mend. The message has one problem on each line.</summary>
public class BadInputException : Exception
{
    internal BadInputException(string message)
        : base(message)
    {
    }

    /// <summary>Each problem with its place and remedy, errors before warnings. It holds at most 1,000.</summary>
    public IReadOnlyList<InputProblem> Problems { get; internal init; } = [];
}
