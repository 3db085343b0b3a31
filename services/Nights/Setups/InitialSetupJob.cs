using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights.Setups;

/// <summary>Stores the configured scenario as soon as the store is there. A restart does not undo a version that was stored since.</summary>
internal sealed class InitialSetupJob(InitialSetupJob.Source source, SetupRepository setups, ILogger<InitialSetupJob> log) : IPeriodicJob
{
    private bool isDone;

    public async Task Run(CancellationToken cancellation)
    {
        if (isDone)
        {
            return;
        }

        if (source.Setup is { } given)
        {
            await setups.Store(given.Files, given.Settings, mayGoBack: false);
        }

        if (await setups.Current() is var (_, setup))
        {
            log.SetupInUse(setup.Version);
        }
        else
        {
            log.Waiting(SetupRepository.NoSetup);
        }

        isDone = true;
    }

    public sealed record Source(SetupFiles? Setup);
}
