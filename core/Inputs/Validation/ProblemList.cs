using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>One error or warning about the input.</summary>
/// <param name="Place">A file, with its row or line if it has one.</param>
internal sealed record Problem(ProblemCode Code, string Place, string Cause)
{
    /// <summary>The public form, with the file and its row or line as separate fields.</summary>
    public InputProblem ToInputProblem() =>
        Place.LastIndexOf(", ", StringComparison.Ordinal) is >= 0 and var comma
        && Place[(comma + 2)..].Split(' ') is ["row" or "line", var number] && int.TryParse(number, out var row)
            ? new(Code.Id, Place[..comma], row, Cause, Code.Remedy)
            : new(Code.Id, Place, null, Cause, Code.Remedy);

    public override string ToString() => $"{(Code.IsError ? "" : "warning: ")}{Place}: {Cause} [{Code.Id}]";
}

/// <summary>Collects the input's errors and warnings, so that a user can correct them all at once.</summary>
internal sealed class ProblemList
{
    private const int MaxKept = 10_000;
    private const int MaxInResult = 1000;
    private const int MaxInMessage = 50;

    private readonly List<Problem> kept = [];

    /// <summary>The first 10,000 errors and the first 10,000 warnings. Later ones are only counted.</summary>
    public IReadOnlyList<Problem> All => kept;

    public int ErrorCount { get; private set; }

    public int WarningCount { get; private set; }

    public IReadOnlyList<string> Warnings => [.. MessageLines(isError: false, WarningCount)];

    public void Add(ProblemCode code, string place, string cause)
    {
        if ((code.IsError ? ++ErrorCount : ++WarningCount) <= MaxKept)
        {
            kept.Add(new Problem(code, place, cause));
        }
    }

    /// <summary>The first 1,000 problems in their public form, errors first.</summary>
    public List<InputProblem> ToInputProblems() =>
        [.. kept.OrderByDescending(problem => problem.Code.IsError).Take(MaxInResult).Select(problem => problem.ToInputProblem())];

    public void ThrowIfAny()
    {
        if (ErrorCount > 0)
        {
            throw new BadInputException(string.Join('\n', MessageLines(isError: true, ErrorCount))) { Problems = ToInputProblems() };
        }
    }

    private IEnumerable<string> MessageLines(bool isError, int count) => kept.Where(problem => problem.Code.IsError == isError).Take(MaxInMessage)
        .Select(problem => $"{problem}")
        .Concat(count > MaxInMessage ? [$"and {count - MaxInMessage:N0} more {(isError ? "problems" : "warnings")}; cw check lists them"] : []);
}
