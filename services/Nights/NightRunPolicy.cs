using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Fallback;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>How a night's run differs from a study: it falls back when fee design fails, and it raises alerts.</summary>
internal sealed class NightRunPolicy : IRunPolicy
{
    public object NextMessage(IStageMessage stage, object outcome) => FallbackPolicy.NextMessage(stage, outcome);

    public Task OnAdvanced(Sql sql, RunRequest run, object next) => run.Night is null ? Task.CompletedTask : NightAlerts.Update(sql, run, next);
}
