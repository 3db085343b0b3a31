using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Ingestion;

/// <summary>The first stage of a run: reads and validates its input files, and stores the scenario and the scheme.</summary>
internal sealed class IngestionStage(DocumentStore store, AlertRepository alerts, PeriodIngestion periods, SchemeInForceService schemes)
    : IStage<IngestScenario>
{
    public static void AddTo(Subscriptions bus)
    {
        bus.Services.AddSingleton<PeriodIngestion>();
        bus.AddStage<IngestScenario, IngestionStage>(Queues.Ingestion);
    }

    public async Task<object> Run(IngestScenario command, StageContext context)
    {
        if (command.Request.Job == Job.Tariff)
        {
            return await periods.Run(command, context);
        }

        var problems = new ProblemList();
        var scenario = ScenarioReader.Read(
            await store.GetFiles(command.ScenarioFilesId), command.Request.Date, problems, isNight: command.Request.Night is not null);
        scenario = command.Request.Variation is { } variation ? Variations.Apply(variation, scenario) : scenario;
        scenario = command.Request.Night?.CarryOverId is { } id ? CarryOverService.Apply(await store.Get<CarryOver>(id), scenario) : scenario;
        if (command.Request.Night?.BansId is { } bansId)
        {
            var bans = new MatchedBans((await store.Get<NightBans>(bansId)).Bans, scenario);
            scenario = bans.Apply();
            await bans.AlertIfUnmatched(alerts, command.Request.RunId);
        }

        var scheme = new SchemeReader(scenario, problems, enforcesRanges: true).Read(await store.GetFiles(command.SchemeFilesId));

        if (command.Request.Night?.StartsAt is { } startsAt)
        {
            (scenario, scheme) = (DisruptedDay.StartingLate(scenario, startsAt), await schemes.For(scenario));
        }

        await context.ReportProgress(string.Join('\n', problems.Warnings.Append(
            $"Read {scenario.Date:O}: {scenario.Sites.Count:N0} sites, {scenario.Fleets.Sum(fleet => fleet.Trucks):N0} trucks, " +
            $"{scenario.Demand.Count:N0} demand rows.")));
        return new ScenarioIngested(command.Request with { Date = scenario.Date }, context.Results.Add(scenario), context.Results.Add(scheme));
    }
}
