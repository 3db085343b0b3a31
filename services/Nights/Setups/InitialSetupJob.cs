using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights.Setups;

/// <summary>
/// Stores the configured scenario as a setup, once the store is reachable. A restart does not override a version that was stored since.
/// </summary>
internal sealed class InitialSetupJob(InitialSetupJob.Source source, SetupRepository setups, ILogger<InitialSetupJob> log) : IPeriodicJob
{
    private bool isDone;

    public async Task Run(CancellationToken cancellation)
    {
        if (isDone)
        {
            return;
        }

        if (source.Setup is { } configured)
        {
            await setups.Store(configured.Files, configured.Settings, mayGoBack: false);
        }

        if (await setups.Current() is var (_, setup))
        {
            log.SetupInUse(setup.Version);
        }
        else
        {
            log.Waiting(SetupRepository.NoSetupMessage);
        }

        isDone = true;
    }

    /// <summary>The configured scenario's files, if any. A wrapper, since a null cannot be registered as a service.</summary>
    public sealed record Source(SetupFiles? Setup);
}
