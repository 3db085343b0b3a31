using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Fallback;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>How the service's runs differ from studies: a night falls back when fee design fails, and nights and tariffs raise alerts.</summary>
internal sealed class NightRunPolicy(TariffAlerts tariffAlerts, DocumentStore store) : IRunPolicy
{
    public object NextMessage(IStageMessage stage, object outcome) => FallbackPolicy.NextMessage(stage, outcome);

    public Task OnAdvanced(Sql sql, RunRequest run, object next) => run switch
    {
        { Night: not null } => NightAlerts.Update(sql, store, run, next),
        { Tariff.Proposal: { } proposal } => tariffAlerts.Update(sql, run.RunId, proposal.From, next),
        _ => Task.CompletedTask,
    };
}
