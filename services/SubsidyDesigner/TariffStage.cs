using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.SubsidyDesigner;

/// <summary>Designs or judges one scheme on many days. Each day is a query of its own, so the days spread over all the solvers.</summary>
internal sealed class TariffStage(DocumentStore store, SolverClient solvers) : IStage<PeriodBuilt>
{
    public async Task<object> Run(PeriodBuilt period, StageContext stage)
    {
        var context = MeteredContext.ForTariff(new BusPlanningContext(period.Request, stage, store, solvers), period.Days.Count, stage.ReportShare);
        var tariff = await new TariffDesigner(period, context).Run();
        return new TariffDesigned(period.Request, stage.Results.Add(tariff));
    }
}
