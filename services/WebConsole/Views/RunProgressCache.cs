using CwPipeline.Platform.Messaging;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.WebConsole.Views;

/// <summary>
/// Each recent run's latest progress message. It is kept only in memory, since it merely adds detail to the progress that is read from the
/// store.
/// </summary>
internal sealed class RunProgressCache : IDisposable
{
    private readonly MemoryCache latest = new(new MemoryCacheOptions());

    public RunProgressCache(RunEventListener listener) => listener.Progressed += progress =>
    {
        if (progress.News.Length > 0)
        {
            latest.Set(progress.RunId, progress.News.Split('\n')[^1], TimeSpan.FromHours(1));
        }
    };

    public string? Of(Guid run) => latest.Get<string>(run);

    public void Dispose() => latest.Dispose();
}
