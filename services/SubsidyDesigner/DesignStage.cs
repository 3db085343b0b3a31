using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Storage;
using CwPipeline.SubsidyDesigner.Search;
using CwPipeline.SubsidyDesigner.Swarm;
using MassTransit;

namespace CwPipeline.SubsidyDesigner;

/// <summary>A network in; a scheme and the plans under it out.</summary>
internal sealed class DesignStage(DocumentStore store, Solvers solvers, SchemeBook schemes) : IStage<NetworkBuilt>
{
    public static void AddTo(IBusRegistrationConfigurator bus)
    {
        bus.AddStage<NetworkBuilt, DesignStage>();
        bus.AddSolvers();
    }

    public async Task<object> Run(NetworkBuilt built, StageContext context)
    {
        var (request, timetable) = (built.Request, new Timetable(built.Request.Deadline));
        if (request.OverrunAt(DateTimeOffset.UtcNow) is { } overrun)
        {
            throw new UnavailableException(overrun);
        }

        var isDesign = request.Job == Job.Design;
        await context.Tell(isDesign ? "Planning the day at the market fee..." : "Planning the day...");
        var first = await CarrierOn(built.NetworkId).Ask(
            new Question(await store.Get<Scheme>(built.SchemeId), Goal.MostProfit, Precision.WholeTrucks, timetable.After(isDesign ? 0.25 : 1)));
        var decision = new Decision(
            built.ScenarioId, built.RoadsId, built.NetworkId, built.SchemeId, first.Bounding(), Design: null);

        if (isDesign)
        {
            var (network, plan) = (await store.Get<Network>(built.NetworkId), await store.Get<Plan>(first.PlanId!));
            var networkId = first.Footprint.UnservedTonnes == 0 ? built.NetworkId : await store.Put(SameTonnage.Network(network, plan));
            var trucksOut = plan.Orders.DistinctBy(order => order.Truck).Count();
            var day = await store.Get<Scenario>(built.ScenarioId);
            var problem = new DesignProblem(day, network, first, trucksOut, CarrierOn(networkId));
            IFeeSearch search = request.Swarm is { } swarm ? new SwarmSearch(problem, swarm, request.Seed) : new CutSearch(problem);
            var (scheme, dispatch, design) = await new FeeDesign(problem, timetable, context.Tell, context.Results.Add).Run(search);
            decision = decision with { SchemeId = context.Results.Add(scheme), Dispatch = dispatch, Design = design };
            if (request.Night is { NeedsApproval: true } && await schemes.For(day) is var inForce
                && !problem.Levers.RatesOf(inForce).SequenceEqual(problem.Levers.RatesOf(scheme)))
            {
                await context.Tell("Planning the day under the scheme in force, since the new one needs approval...");
                decision = decision with
                {
                    ProposalId = context.Results.Add(decision),
                    SchemeId = context.Results.Add(inForce),
                    Dispatch = await GreenDispatch.Under(inForce, problem, timetable),
                    Design = null,
                };
            }
        }

        return new DecisionMade(request, context.Results.Add(decision));

        BusCarrier CarrierOn(string networkId) => new(solvers, request, networkId, context.Cancellation);
    }
}
