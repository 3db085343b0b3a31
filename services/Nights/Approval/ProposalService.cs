using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Nights.Approval;

/// <summary>Under manual approval, keeps a newly designed scheme out of the night's orders until a person has approved it.</summary>
internal sealed class ProposalService(SchemeInForceService schemes)
{
    /// <returns>
    /// The designed decision, if it needs no approval or changes no fee. Otherwise the orders under the scheme in force,
    /// with the designed decision as their proposal.
    /// </returns>
    public async Task<Decision> HoldForApproval(
        NetworkBuilt day, (Scheme Scheme, Decision Decision) designed, DesignSession session, IPlanningContext context)
    {
        if (day.Request.Night is not { NeedsApproval: true })
        {
            return designed.Decision;
        }

        var inForce = await schemes.For(await context.Get<Scenario>(day.ScenarioId));
        if (session.AreEquivalent(inForce, designed.Scheme))
        {
            return designed.Decision;
        }

        await context.ReportProgress("Planning the day under the scheme in force, since the new one needs approval...");
        return await session.PlanUnder(inForce) with { ProposalId = context.AddResult(designed.Decision) };
    }
}
