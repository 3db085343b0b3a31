using CwPipeline.Domain;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Hosting;

/// <summary>Hosts each <see cref="IPeriodicJob"/> in a background service that logs its errors and keeps going.</summary>
internal static class PeriodicJobs
{
    public static IServiceCollection AddPeriodicJob<TJob>(this IServiceCollection services)
        where TJob : class, IPeriodicJob => services.AddSingleton<TJob>().AddHostedService<PeriodicJobService<TJob>>();

    private sealed class PeriodicJobService<TJob>(TJob job, ILogger<TJob> log) : BackgroundService
        where TJob : IPeriodicJob
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
            string? lastError = null;
            do
            {
                var iteration = Task.Run(() => job.Run(stoppingToken), stoppingToken);
                try
                {
                    await iteration.WaitAsync(stoppingToken);
                    lastError = null;
                }
                catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
                {
                    // Gives a short iteration, such as writing a night's folder, a second to finish. A long one is safe to abandon.
                    await iteration.WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
                catch (Exception error) when (!stoppingToken.IsCancellationRequested)
                {
                    // Logs a recurring error once, and not every second.
                    if (error.Message != lastError)
                    {
                        LogError(error);
                    }

                    lastError = error.Message;
                }
            }
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }

        private void LogError(Exception error)
        {
            if (error is UnavailableException)
            {
                log.Waiting(error.Message);
            }
            else
            {
                log.StepFailed(error, typeof(TJob).Name);
            }
        }
    }
}
