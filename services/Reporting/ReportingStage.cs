using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Outputs;
using MassTransit;

namespace CwPipeline.Reporting;

/// <summary>A decision in; its plans checked, and the run's files out.</summary>
internal sealed class ReportingStage(DocumentStore store) : IStage<DecisionMade>
{
    public static void AddTo(IBusRegistrationConfigurator bus) => bus.AddStage<DecisionMade, ReportingStage>("reporting");

    public async Task<object> Run(DecisionMade made, StageContext context)
    {
        var day = await CheckedDay.Load(await store.Get<Decision>(made.DecisionId), made.Request.Seed, store);
        var workbook = Task.Run(() => DispatchWorkbook.Write(day), context.Cancellation);
        NamedFile[] files = [.. CsvOutputs.Write(day), SummaryJson.Write(day), ReportPage.Write(day), await workbook];
        return new RunCompleted(made.Request.RunId, context.Results.AddFiles(files), day.Unserved.Count == 0, Synopsis.Of(day));
    }
}
