namespace CwPipeline.Platform.Hosting;

/// <summary>
/// A background job that runs every second. It must work from the store and not from state in memory, so that it can be interrupted at any
/// moment and can run in several processes at once.
/// </summary>
internal interface IPeriodicJob
{
    Task Run(CancellationToken cancellation);
}
