using CwPipeline.Platform;

namespace CwPipeline.Ingestion.Findings;

/// <param name="Place">A file, with its row or line if it has one.</param>
internal sealed record Problem(Code Code, string Place, string Cause)
{
    public override string ToString() => $"{(Code.IsError ? "" : "warning: ")}{Place}: {Cause} [{Code.Id}]";
}

/// <summary>Gathers what is wrong with the input, so that a user can mend it all at once.</summary>
internal sealed class Problems
{
    private const int MostKept = 10_000;
    private const int MostShown = 50;

    private readonly List<Problem> kept = [];

    /// <summary>The first of each file's very many are enough to mend it by.</summary>
    public IReadOnlyList<Problem> All => kept;

    public int ErrorCount { get; private set; }

    public int WarningCount { get; private set; }

    public IReadOnlyList<string> Warnings => [.. Shortlist(isError: false, WarningCount)];

    public void Add(Code code, string place, string cause)
    {
        if ((code.IsError ? ++ErrorCount : ++WarningCount) <= MostKept)
        {
            kept.Add(new Problem(code, place, cause));
        }
    }

    public void ThrowIfAny()
    {
        if (ErrorCount > 0)
        {
            throw new BadInputException(string.Join('\n', Shortlist(isError: true, ErrorCount)));
        }
    }

    private IEnumerable<string> Shortlist(bool isError, int count) => kept.Where(problem => problem.Code.IsError == isError).Take(MostShown)
        .Select(problem => $"{problem}")
        .Concat(count > MostShown ? [$"and {count - MostShown:N0} more {(isError ? "problems" : "warnings")}; cw check lists them"] : []);
}
