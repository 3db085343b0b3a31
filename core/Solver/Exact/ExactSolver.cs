using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>Hands the whole model to the engine that the user chose.</summary>
internal sealed class ExactSolver(EngineChoice choice, DateTimeOffset? deadline, CancellationToken cancellation)
{
    /// <summary>Without a limit, an engine would work on a district for hours.</summary>
    private static readonly TimeSpan UsualLimit = TimeSpan.FromSeconds(60);

    private readonly IExactEngine engine = IExactEngine.Of(choice.Engine);
    private readonly string name = $"{choice.Engine}".ToLowerInvariant();

    public bool IsCold => choice.IsCold;

    /// <param name="ours">The plan to start from. Where it falls short, the engine need serve no more than it does.</param>
    /// <returns>The better of the two plans.</returns>
    public (Remainder Plan, EngineVerdict Verdict) Solve(CarrierModel model, Remainder? ours)
    {
        var program = new IntegerProgram(model, ours?.QuotasAsServed() ?? model.Quotas);

        // Some engines refuse a model without columns, and some a row that no whole number fits.
        var result = program.Rows.Exists(row => row.Least > row.Most) ? new EngineResult(null, null, IsFinished: true)
            : program.Values.Count == 0 ? new EngineResult(program.Rows.Exists(row => row.Least > 0) ? null : [], 0, IsFinished: true)
            : engine.Solve(program, ours is null ? null : program.ValuesOf(ours.Tours), deadline ?? DateTimeOffset.UtcNow + UsualLimit, cancellation);
        var theirs = result.Values is null ? null : program.PlanOf(result.Values);
        var best = (theirs is null || ours?.IsBetterThan(theirs) == true ? ours : theirs) ?? throw new UnavailableException(result.IsFinished
            ? $"{name} proved that no plan meets all demand; without --cold, the day is planned as far as it can be"
            : $"{name} found no plan in its time; raise --time-limit, or leave out --cold");

        // Engines write a bound that they lack as a huge number, or as one below their own plan.
        var isBound = theirs is not null && result.Bound < 1e19 && result.Bound >= best.Value - 1e-6 * (1 + Math.Abs(best.Value));
        return (best, new EngineVerdict(name, isBound ? result.Bound : null, isBound && result.IsFinished));
    }
}
