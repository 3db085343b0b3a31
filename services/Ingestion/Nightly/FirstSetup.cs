using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Nights;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>Stores the configured scenario as soon as the store is there. A restart does not undo a version that was stored since.</summary>
internal sealed class FirstSetup(FirstSetup.Source source, SetupBook setups, ILogger<FirstSetup> log) : IChore
{
    private bool isDone;

    public async Task Do(CancellationToken cancellation)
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
            log.Waiting(SetupBook.NoSetup);
        }

        isDone = true;
    }

    public sealed record Source(SetupFiles? Setup);
}
