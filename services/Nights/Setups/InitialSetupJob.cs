using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights.Setups;

/// <summary>
/// Stores the configured scenario as a setup, once the store is reachable. A restart does not override a version that was stored since,
/// and once the setup has been changed in the console, a changed folder only raises an alert.
/// </summary>
internal sealed class InitialSetupJob(InitialSetupJob.Source source, SetupRepository setups, AlertRepository alerts, ILogger<InitialSetupJob> log)
    : IPeriodicJob
{
    private const string NotStored = "setup-not-stored";

    private bool isDone;

    public async Task Run(CancellationToken cancellation)
    {
        if (isDone)
        {
            return;
        }

        if (source.Setup is { } configured)
        {
            await Store(configured);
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

    private static void KeepConsoleChanges(List<Setup> versions)
    {
        if (versions.FindLast(version => version.Author?.Source == SetupSource.Console) is { } edited)
        {
            throw new ConflictException(
                $"The configured scenario has changed, and was not stored, since {edited.Author!.Name} made setup {edited.Version} in the " +
                "console. Export the latest setup with cw setup export, make the change there, and give it to cw setup store.");
        }
    }

    private async Task Store(SetupFiles configured)
    {
        try
        {
            await setups.Store(configured.Files, configured.Settings, mayGoBack: false, new(SetupSource.Configuration, null), versions =>
            {
                KeepConsoleChanges(versions);
                if (configured.Refusal is { } problems)
                {
                    throw new ConflictException($"The configured scenario was not stored: {problems}");
                }
            });
        }
        catch (ConflictException refusal)
        {
            var filesId = new DocumentBatch().AddFiles(configured.Files);
            await alerts.Raise(new Alert($"{NotStored}/{filesId[..12]}", NotStored, null, null, refusal.Message));
        }
    }

    /// <summary>The configured scenario's files, if any. A wrapper, since a null cannot be registered as a service.</summary>
    public sealed record Source(SetupFiles? Setup);
}
