using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>Solves the full integer program with the MIP engine that the user chose.</summary>
internal sealed class ExactSolver(EngineChoice choice, DateTimeOffset? deadline, CancellationToken cancellation)
{
    /// <summary>Without a limit, an engine would work on a district for hours.</summary>
    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(60);

    private readonly IExactEngine engine = IExactEngine.Of(choice.Engine);
    private readonly string name = $"{choice.Engine}".ToLowerInvariant();

    /// <summary>Whether the engine starts without the heuristic's plan.</summary>
    public bool IsCold => choice.IsCold;

    /// <param name="incumbent">The warm start, if any. Where it leaves demand unmet, the engine need serve no more than it does.</param>
    /// <returns>The better of the two plans.</returns>
    public (PartialPlan Plan, EngineVerdict Verdict) Solve(CarrierModel model, PartialPlan? incumbent)
    {
        var program = new IntegerProgram(model, incumbent?.QuotasAsServed() ?? model.Quotas);

        // Some engines refuse a model without columns, and some a row that no whole number fits.
        var result = program.Rows.Exists(row => row.Lower > row.Upper) ? new EngineResult(null, null, IsFinished: true)
            : program.Values.Count == 0 ? new EngineResult(program.Rows.Exists(row => row.Lower > 0) ? null : [], 0, IsFinished: true)
            : engine.Solve(
                program, incumbent is null ? null : program.ValuesOf(incumbent.Tours),
                deadline ?? DateTimeOffset.UtcNow + DefaultTimeLimit, cancellation);
        if (result.Failure is { } cause)
        {
            throw new UnavailableException($"{name} failed: {cause}\nchoose another --solver, or leave it out");
        }

        var enginePlan = result.Values is null ? null : program.PlanOf(result.Values);
        var best = (enginePlan is null || incumbent?.IsBetterThan(enginePlan) == true ? incumbent : enginePlan)
            ?? throw new UnavailableException(result.IsFinished
                ? $"{name} proved that no plan meets all demand; without --cold, the day is planned as far as it can be"
                : $"{name} found no plan in its time; raise --time-limit, or leave out --cold");

        // An engine that has no bound reports a huge number, or one below its own plan's value.
        var hasBound = enginePlan is not null && result.Bound < 1e19 && result.Bound >= best.Value - 1e-6 * (1 + Math.Abs(best.Value));
        return (best, new EngineVerdict(name, hasBound ? result.Bound : null, hasBound && result.IsFinished));
    }
}
