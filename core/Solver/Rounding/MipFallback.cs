using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Solves small models as a MIP, since there the best plan, or every feasible one, can lie far from the LP solution.
/// SCIP is limited by branch-and-bound nodes and not by seconds, so that the result repeats.
/// </summary>
internal static class MipFallback
{
    // For improving a feasible plan, and for repairing one that leaves demand unmet. Beyond these sizes SCIP takes seconds.
    private const int MaxArcsToImprove = 600;
    private const int MaxArcsToRepair = 8_000;

    /// <summary>A plan that meets all demand. Null if the model is too large, there is no need or time to try, or SCIP finds none.</summary>
    public static PartialPlan? Try(CarrierModel model, PartialPlan plan, double bound, Deadline deadline)
    {
        var arcs = IntegerProgram.CountArcs(model);
        if (plan.UnservedKg > 0 ? arcs > MaxArcsToRepair : arcs > MaxArcsToImprove || bound - plan.Value <= 1e-3 * Math.Abs(bound)
            || deadline.HasPassed)
        {
            return null;
        }

        var program = new IntegerProgram(model, model.Quotas);
        var scip = new OrToolsEngine(Engine.Scip)
        {
            ScipSettings = $"""
                limits/totalnodes = 300
                limits/solutions = {(arcs <= MaxArcsToImprove ? -1 : 3)}
                separating/maxroundsroot = 5
                separating/maxrounds = 0
                """,
        };
        return scip.Solve(program, hint: null, until: null, deadline.Cancellation).Values is { } values ? program.PlanOf(values) : null;
    }
}
