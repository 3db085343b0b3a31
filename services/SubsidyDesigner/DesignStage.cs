using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.SubsidyDesigner;

/// <summary>Designs a day's fees from its network, by putting queries to the solver service.</summary>
internal sealed class DesignStage(DocumentStore store, SolverClient solvers, ProposalService proposals, TimeProvider clock) : IStage<NetworkBuilt>
{
    public static void AddTo(IBusRegistrationConfigurator bus)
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

        var decision = await proposals.Design(day, new BusPlanningContext(day.Request, stage, store, solvers));
        return new DecisionMade(day.Request, stage.Results.Add(decision));
    }
}
