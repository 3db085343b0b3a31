using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Host;

/// <summary>A CLI command's connection to the five services. They run in this process, unless a broker is configured.</summary>
internal sealed class Pipeline : IAsyncDisposable
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    private readonly ServiceProvider services;
    private readonly PlatformOptions options;
    private readonly TextWriter progress;
    private readonly ProgressDisplay display;
    private readonly CancellationTokenRegistration interrupt;

    private Pipeline(CwOptions options, bool isVerbose, TextWriter progress, CancellationToken cancellation)
    {
        (this.options, this.progress) = (options.Platform, progress);
        services = options.AddTo(new ServiceCollection())
            .AddLogging(log =>
            {
                if (isVerbose)
                {
                    log.SetMinimumLevel(LogLevel.Debug).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
                }
            })
            .AddMessaging(options.Platform, Subscribe, isDirect: IsEmbedded)
            .BuildServiceProvider();
        interrupt = cancellation.Register(Get<ProcessLifetime>().Stop);
        display = ProgressDisplay.For(progress, isVerbose);
        Client.ReportTo(display.Report);
    }

    public IServiceProvider Services => services;

    public RunClient Client => Get<RunClient>();

    private bool IsEmbedded => options.RabbitMq is null;

    public static async Task<Pipeline> Start(CwOptions options, bool isVerbose, TextWriter progress, CancellationToken cancellation)
    {
        var pipeline = new Pipeline(options, isVerbose, progress, cancellation);
        try
        {
            await Task.WhenAll(pipeline.OpenStore(), pipeline.IsEmbedded ? Task.CompletedTask : pipeline.Connect()).WaitAsync(cancellation);
            return pipeline;
        }
        catch
        {
            await pipeline.DisposeAsync();
            throw;
        }
    }

    public T Get<T>()
        where T : notnull => ActivatorUtilities.GetServiceOrCreateInstance<T>(services);

    /// <inheritdoc cref="RunClient.WaitForResult"/>
    public Task<RunCompleted> WaitForResult(Guid run) => display.ShowUntil(Client.WaitForResult(run));

    /// <summary>
    /// Finishes the runs that earlier processes left unfinished. It is called after the command's own work, and cannot change its result.
    /// </summary>
    public async Task FinishUnfinished()
    {
        try
        {
            foreach (var run in Client.Unfinished)
            {
                progress.WriteLine($"Finishing run {run.Id}, which an earlier process left. Ctrl-C leaves it; cw runs cancel ends it.");
                progress.WriteLine($"Run {run.Id} is {(await display.ShowUntil(Client.WaitForEnd(run.Id))).StateName}. See cw runs show.");
            }
        }
        catch (Exception error) when (error is OperationCanceledException or UnavailableException)
        {
            progress.WriteLine("It is left for the next start.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await interrupt.DisposeAsync();
        Get<ProcessLifetime>().Stop();
        using var timeout = new CancellationTokenSource(StopTimeout);
        await Task.WhenAll(Get<StepWorker>().Drain(), IsEmbedded ? Task.CompletedTask : Disconnect(timeout.Token)).WaitAsync(timeout.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await services.DisposeAsync();
    }

    /// <summary>The bus keeps retrying and hides why, so one plain connection is tried for its error.</summary>
    private static async Task<string> FindCause(BrokerConnection broker, Exception error)
    {
        using var timeout = new CancellationTokenSource(StopTimeout);
        try
        {
            return await broker.FindFault(timeout.Token).WaitAsync(timeout.Token) ?? error.GetBaseException().Message;
        }
        catch (OperationCanceledException)
        {
            return $"no connection within {ConnectTimeout.TotalSeconds} s";
        }
    }

    private void Subscribe(Subscriptions bus)
    {
        bus.AddRunClient();
        foreach (var role in IsEmbedded ? ServiceRole.All : [])
        {
            role.AddStages(bus);
        }
    }

    private Task Disconnect(CancellationToken cancellation) => Get<IBusControl>().StopAsync(cancellation);

    private async Task OpenStore()
    {
        await Get<Database>().Migrate();
        if (IsEmbedded)
        {
            await Client.FindUnfinished();
        }
    }

    private async Task Connect()
    {
        // Without this, a second bus in one process would write to the first one's disposed logger.
        LogContext.ConfigureCurrentLogContext(Get<ILoggerFactory>());
        using var timeout = new CancellationTokenSource(ConnectTimeout);
        try
        {
            await Get<IBusControl>().StartAsync(timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error)
        {
            var broker = new BrokerConnection(options);
            throw new UnavailableException($"the broker at {broker.Address.Authority} cannot be used: {await FindCause(broker, error)}", error);
        }
    }
}
