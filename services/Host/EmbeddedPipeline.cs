using CwPipeline.Ingestion;
using CwPipeline.LowerLevelSolver;
using CwPipeline.NetworkBuilder;
using CwPipeline.Platform;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;
using CwPipeline.SubsidyDesigner;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Host;

/// <summary>All five services in this process, on the in-memory bus and SQLite.</summary>
internal sealed class EmbeddedPipeline(ServiceProvider services) : IAsyncDisposable
{
    public RunClient Client => services.GetRequiredService<RunClient>();

    public static async Task<EmbeddedPipeline> Start(string? dataFolder, bool isVerbose, TextWriter progress, CancellationToken cancellation)
    {
        var database = new Database(dataFolder ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "cwpipeline"));
        var migration = database.Migrate();
        var services = new ServiceCollection()
            .AddLogging(log => _ = isVerbose
                ? log.SetMinimumLevel(LogLevel.Debug).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                : log)
            .AddPlatform(database, new Shutdown(cancellation), bus =>
            {
                IngestionStage.AddTo(bus);
                NetworkStage.AddTo(bus);
                AnswerSchemeConsumer.AddTo(bus);
                DesignStage.AddTo(bus);
                ReportingStage.AddTo(bus);
                RunClient.AddTo(bus, progress);
            })
            .BuildServiceProvider();

        // Without this, a second bus in one process would write to the first one's disposed logger.
        LogContext.ConfigureCurrentLogContext(services.GetRequiredService<ILoggerFactory>());
        var pipeline = new EmbeddedPipeline(services);
        try
        {
            await Task.WhenAll(migration, services.GetRequiredService<IBusControl>().StartAsync(CancellationToken.None));
            return pipeline;
        }
        catch
        {
            await pipeline.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await services.GetRequiredService<IBusControl>().StopAsync();
        await services.DisposeAsync();
    }
}
