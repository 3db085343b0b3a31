using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Fallback;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Tariffs;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting;

/// <summary>The last stage of a run: checks the decision's plans, then stores the output files and the audit record.</summary>
internal sealed class ReportingStage(DocumentStore store, RunRepository runs) : IStage<DecisionMade>
{
    public static void AddTo(Subscriptions bus)
    {
        bus.AddStage<DecisionMade, ReportingStage>(Queues.Reporting);
        bus.AddStage<TariffDesigned, TariffReportingStage>(Queues.Reporting);
        bus.AddStage<DesignAbandoned, FallbackStage>(Queues.Reporting);
        bus.AddRunEvents();
        bus.AddSolverClient();
    }

    public async Task<object> Run(DecisionMade message, StageContext context)
    {
        var day = await CheckedDay.Load(await store.Get<Decision>(message.DecisionId), message.Request.Seed, store);
        var (schedule, localizer) = (new DispatchSchedule(day), Localizer.For(day.Scenario.Settings.Language));
        var workbook = Task.Run(() => DispatchWorkbook.Write(schedule, localizer), context.Cancellation);
        var revision = message.Request.Night is { } night ? new SheetRevision((await store.Get<Feed>(night.FeedId)).Revision) : null;
        NamedFile[] files =
        [
            .. CsvOutputs.Write(day), SummaryJson.Write(day), ReportPage.Write(schedule, localizer),

            // What is handed to drivers and gates must not exist for orders that may never go out.
            .. message.Request.Amendment?.Kind == AmendmentKind.Preview
                ? []
                : new[] { OrderSheets.Write(schedule, localizer, revision: revision), ArrivalLists.Write(schedule, localizer) },
            await workbook,
        ];
        var (run, filesId) = (await runs.Get(message.Request.RunId), context.Results.AddFiles(files));
        var recordId = day.DecidesFees || message.Request.Night is not null
            ? context.Results.Add(
                new AuditRecord(day.Scenario.Date, Telemetry.Version, run.Command, message.DecisionId, filesId, DecisionFigures.Figures(day)))
            : null;
        return new RunCompleted(run.Id, filesId, day.Dispatch.Shortfalls, Synopsis.Of(day), recordId)
        {
            ProposesScheme = day.Proposal is not null,
            ChangedTrucks = day.Changes.Count,
            StrandedTrucks = schedule.Trucks.Count(truck => truck.StrandedAt is not null),
        };
    }
}
