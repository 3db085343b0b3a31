using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.NetworkBuilder;

/// <summary>Builds the network of each day of a tariff. Each is stored at once, so that a year of them is never held in memory.</summary>
internal sealed class PeriodNetworkStage(DocumentStore store, RoadFinder finder) : IStage<PeriodIngested>
{
    public async Task<object> Run(PeriodIngested period, StageContext context)
    {
        List<BuiltDay> built = [];
        foreach (var day in period.Days)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var scenario = await store.Get<Scenario>(day.ScenarioId);
            var roads = await finder.Find(scenario, context.ReportProgress, onFailure: null, context.Cancellation);
            built.Add(new BuiltDay(day.ScenarioId, await store.Put(roads), await store.Put(TimeSpaceNetwork.Build(scenario, roads))));
        }

        await context.ReportProgress("Built the networks.");
        return new PeriodBuilt(period.Request, built, period.SchemeId);
    }
}
