using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>The last stage of a tariff's run: checks every day's plans and certificates, then stores the files and the audit record.</summary>
internal sealed class TariffReportingStage(DocumentStore store, RunRepository runs) : IStage<TariffDesigned>
{
    public async Task<object> Run(TariffDesigned message, StageContext context)
    {
        await context.ReportProgress("Checking the plans and their bounds...");
        var (request, tariff) = (message.Request, await CheckedTariff.Load(await store.Get<Tariff>(message.TariffId), store));
        var (sheet, settings) = (TariffSheet.Of(tariff, request.Tariff?.Proposal?.From), tariff.City.Settings);
        var filesId = context.Results.AddFiles(
        [
            .. SchemeFiles.Write(tariff.Scheme, withCharges: true), TariffFiles.Days(sheet),
            SchemeFiles.TradeOff(
                tariff.Chosen.TradeOff, await Task.WhenAll(tariff.Chosen.TradeOff.Select(point => store.Get<Scheme>(point.SchemeId)))),
            TariffFiles.Summary(sheet), TariffReport.Write(sheet, Localizer.For(settings.Language), settings.Currency),
        ]);
        var record = new AuditRecord(
            request.Date!.Value, Telemetry.Version, (await runs.Get(request.RunId)).Command, message.TariffId, filesId,
            DecisionFigures.Figures(tariff));
        return new RunCompleted(
            request.RunId, filesId, [.. tariff.Days.SelectMany(day => day.Shortfalls)], string.Join('\n', TariffSynopsis.Sentences(sheet)),
            context.Results.Add(record))
        {
            ProposesScheme = request.Tariff?.Proposal is not null,
        };
    }
}
