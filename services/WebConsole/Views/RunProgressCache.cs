using CwPipeline.Platform.Messaging;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.WebConsole.Views;

/// <summary>The last thing that each recent run said. It only colours the progress that the store shows, so it may be lost.</summary>
internal sealed class RunProgressCache : IDisposable
{
    private readonly MemoryCache latest = new(new MemoryCacheOptions());

    public RunProgressCache(RunEventListener listener) => listener.Progressed += news => latest.Set(news.RunId, news.News.Split('\n')[^1], TimeSpan.FromHours(1));

    public string? Of(Guid run) => latest.Get<string>(run);

    public void Dispose() => latest.Dispose();
}
