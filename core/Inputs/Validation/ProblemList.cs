using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Validation;

/// <param name="Place">A file, with its row or line if it has one.</param>
internal sealed record Problem(ProblemCode Code, string Place, string Cause)
{
    /// <summary>For a program, or a table on a page.</summary>
    public InputProblem Itemised() => Place.Split(", row ") is [.. var file, var last] && int.TryParse(last, out var row)
        ? new(Code.Id, string.Join(", row ", file), row, Cause, Code.Remedy)
        : new(Code.Id, Place, null, Cause, Code.Remedy);

    public override string ToString() => $"{(Code.IsError ? "" : "warning: ")}{Place}: {Cause} [{Code.Id}]";
}

/// <summary>Gathers what is wrong with the input, so that a user can mend it all at once.</summary>
internal sealed class ProblemList
{
    private const int MostKept = 10_000;
    private const int MostItemised = 1000;
    private const int MostShown = 50;

    private readonly List<Problem> kept = [];

    /// <summary>The first of each file's very many are enough to mend it by.</summary>
    public IReadOnlyList<Problem> All => kept;

    public int ErrorCount { get; private set; }

    public int WarningCount { get; private set; }

    public IReadOnlyList<string> Warnings => [.. Shortlist(isError: false, WarningCount)];

    public void Add(ProblemCode code, string place, string cause)
    {
        if ((code.IsError ? ++ErrorCount : ++WarningCount) <= MostKept)
        {
            kept.Add(new Problem(code, place, cause));
        }
    }

    /// <summary>Errors first.</summary>
    public List<InputProblem> Itemised() =>
        [.. kept.OrderByDescending(problem => problem.Code.IsError).Take(MostItemised).Select(problem => problem.Itemised())];

    public void ThrowIfAny()
    {
        if (ErrorCount > 0)
        {
            throw new BadInputException(string.Join('\n', Shortlist(isError: true, ErrorCount))) { Problems = Itemised() };
        }
    }

    private IEnumerable<string> Shortlist(bool isError, int count) => kept.Where(problem => problem.Code.IsError == isError).Take(MostShown)
        .Select(problem => $"{problem}")
        .Concat(count > MostShown ? [$"and {count - MostShown:N0} more {(isError ? "problems" : "warnings")}; cw check lists them"] : []);
}
