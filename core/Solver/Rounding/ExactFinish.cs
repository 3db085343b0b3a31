using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// On a small day the best plan, or the only ways to meet the demand, can lie far from the relaxation.
/// SCIP then gets the whole model, with a limit on nodes and not on seconds, so that the result repeats.
/// </summary>
internal static class ExactFinish
{
    // In arcs. Beyond these sizes SCIP takes seconds.
    private const int SmallEnoughToImprove = 600;
    private const int SmallEnoughToRescue = 8_000;

    /// <summary>A plan that meets all demand, if that is worth a try and SCIP finds one.</summary>
    public static Remainder? Try(CarrierModel model, Remainder plan, double bound, Deadline deadline)
    {
        var arcs = model.Network.Arcs();
        if (plan.UnservedKg > 0 ? arcs > SmallEnoughToRescue : arcs > SmallEnoughToImprove || bound - plan.Value <= 1e-3 * Math.Abs(bound)
            || deadline.HasPassed)
        {
            return null;
        }

        var program = new IntegerProgram(model, model.Quotas);
        var scip = new OrToolsEngine(Engine.Scip)
        {
            ScipSettings = $"""
                limits/totalnodes = 300
                limits/solutions = {(arcs <= SmallEnoughToImprove ? -1 : 3)}
                separating/maxroundsroot = 5
                separating/maxrounds = 0
                """,
        };
        return scip.Solve(program, hint: null, until: null, deadline.Cancellation).Values is { } values ? program.PlanOf(values) : null;
    }
}
