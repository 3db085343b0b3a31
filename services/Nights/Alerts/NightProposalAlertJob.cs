using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>Updates <see cref="NightProposalAlerts"/> at start, and after a run is cancelled, which sends no message that could do it.</summary>
internal sealed class NightProposalAlertJob(Database database) : IPeriodicJob
{
    private int? lastSeen;

    public async Task Run(CancellationToken cancellation)
    {
        var cancelled = await database.Read(sql => sql.Scalar<int>("SELECT COUNT(*) FROM runs WHERE state = 'cancelled'"));
        if (cancelled != lastSeen)
        {
            await database.Write(NightProposalAlerts.Update);
            lastSeen = cancelled;
        }
    }
}
