using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>A general solver of integer programs.</summary>
internal interface IExactEngine
{
    /// <exception cref="UnavailableException">If it is not installed.</exception>
    static IExactEngine Of(Engine engine) => engine switch
    {
        Engine.Highs => new HighsEngine(),
        Engine.Gurobi => new GurobiEngine(GurobiEngine.FindProgram()),
        _ => new OrToolsEngine(engine),
    };

    /// <param name="hint">A value for each column, to start from.</param>
    EngineResult Solve(IntegerProgram program, double[]? hint, DateTimeOffset until, CancellationToken cancellation);
}

/// <param name="Values">By column. Null if no plan was found.</param>
/// <param name="Bound">The engine's dual bound, or null if it has none yet.</param>
/// <param name="IsFinished">Whether the plan is proven to be the best or, without a plan, that there is none.</param>
internal sealed record EngineResult(double[]? Values, double? Bound, bool IsFinished)
{
    /// <summary>Why the engine gave up, unless it finished or ran out of time.</summary>
    public string? Failure { get; init; }

    public static EngineResult Failed(string cause) => new(null, null, IsFinished: false) { Failure = cause };
}
