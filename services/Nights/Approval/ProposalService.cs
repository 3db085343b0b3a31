using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Nights.Approval;

/// <summary>Designs a day's scheme. Under manual approval, it keeps the scheme out of the night's orders until a person has approved it.</summary>
internal sealed class ProposalService(SchemeInForceService schemes)
{
    /// <returns>
    /// The designed decision, if it needs no approval or changes no fee. Otherwise the orders under the scheme in force,
    /// with the designed decision as their proposal. A night designs nothing under a weekly or monthly tariff, or once its
    /// date's scheme is fixed.
    /// </returns>
    public async Task<Decision> Design(NetworkBuilt day, IPlanningContext context)
    {
        var (scenario, session) = (await context.Get<Scenario>(day.ScenarioId), await DesignSession.Start(day, context));
        var (inForce, isFixed) = day.Request.Night is null ? (Scheme.Market, false) : await schemes.FixedOrInForce(scenario);
        if (day.Request.Night is { FollowsTariff: true })
        {
            await context.ReportProgress("Planning the day under the tariff...");
            return await session.PlanUnder(inForce);
        }

        if (isFixed)
        {
            await context.ReportProgress("Planning the day under the scheme that is fixed for it...");
            return await session.PlanUnder(inForce, isFixed: true);
        }

        var (scheme, decision) = await session.Design(inForce);
        if (day.Request.Night is not { NeedsApproval: true } || scheme.PricesLike(inForce, scenario))
        {
            return decision;
        }

        await context.ReportProgress("Planning the day under the scheme in force, since the new one needs approval...");
        return await session.PlanUnder(inForce) with { ProposalId = context.AddResult(decision) };
    }
}
