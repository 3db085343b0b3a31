using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.SubsidyDesigner;

/// <summary>Designs a day's fees from its network, by putting queries to the solver service.</summary>
internal sealed class DesignStage(DocumentStore store, SolverClient solvers, ProposalService proposals, TimeProvider clock) : IStage<NetworkBuilt>
{
    public static void AddTo(Subscriptions bus)
    {
        bus.AddStage<NetworkBuilt, DesignStage>(Queues.SubsidyDesigner);
        bus.AddStage<PeriodBuilt, TariffStage>(Queues.SubsidyDesigner);
        bus.AddSolverClient();
    }

    public async Task<object> Run(NetworkBuilt day, StageContext stage)
    {
        if (day.Request.OverrunAt(clock.GetUtcNow()) is { } overrun)
        {
            throw new UnavailableException(overrun);
        }

        var context = MeteredContext.ForNight(new BusPlanningContext(day.Request, stage, store, solvers), day.Request, stage.ReportShare);
        var decision = await proposals.Design(day, context);
        return new DecisionMade(day.Request, stage.Results.Add(decision));
    }
}
