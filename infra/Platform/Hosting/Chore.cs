using CwPipeline.Domain;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Hosting;

/// <summary>
/// Something that a service looks after every second. It works from what the store holds and not from what it remembers,
/// so it can be cut short at any moment, and several processes can do it at once.
/// </summary>
internal interface IPeriodicJob
{
    Task Run(CancellationToken cancellation);
}

internal static class PeriodicJobs
{
    public static IServiceCollection AddPeriodicJob<TChore>(this IServiceCollection services)
        where TChore : class, IPeriodicJob => services.AddSingleton<TChore>().AddHostedService<PeriodicJobService<TChore>>();

    private sealed class PeriodicJobService<TChore>(TChore chore, ILogger<TChore> log) : BackgroundService
        where TChore : IPeriodicJob
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
            string? trouble = null;
            do
            {
                var turn = Task.Run(() => chore.Run(stoppingToken), stoppingToken);
                try
                {
                    await turn.WaitAsync(stoppingToken);
                    trouble = null;
                }
                catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
                {
                    // A short turn, such as writing a night's folder, is let finish. A long one is safe to cut short.
                    await turn.WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
                catch (Exception error) when (!stoppingToken.IsCancellationRequested)
                {
                    // Once for each trouble, and not every second.
                    if (error.Message != trouble)
                    {
                        Report(error);
                    }

                    trouble = error.Message;
                }
            }
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }

        private void Report(Exception error)
        {
            if (error is UnavailableException)
            {
                log.Waiting(error.Message);
            }
            else
            {
                log.StepFailed(error, typeof(TChore).Name);
            }
        }
    }
}
