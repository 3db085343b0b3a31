using CwPipeline.Messages;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Reporting.Nightly;

/// <summary>What the reporting service does besides its stages: it sees that each night's orders go out.</summary>
internal static class NightlyOrders
{
    public static void AddTo(IServiceCollection services) => services.AddChore<CutoffWatch>().AddChore<OrdersFolder>();

    public static void MapRoutes(RouteGroupBuilder api)
    {
        api.MapGet("/alerts", async (AlertBook alerts) => (await alerts.All()).Where(alert => alert.ClearedAt is null));
        api.MapGet("/nights", async (NightBook nights) =>
            (await nights.All()).Select(night => new { night.Date, night.Revision, State = night.StateName, night.RunId }));
        api.MapGet("/nights/{date}/{name}", File);
    }

    /// <summary>From the date's latest revision that has orders.</summary>
    private static async Task<IResult> File(DateOnly date, string name, NightBook nights, RunBook runs, DocumentStore store)
    {
        var night = (await nights.All()).LastOrDefault(night => night.Date == date && night.State == RunState.Completed);
        var files = night is null ? [] : await store.GetFiles(((RunCompleted)(await runs.Get(night.RunId!.Value)).Outcome!).OutputFilesId);
        return files.FirstOrDefault(file => file.Name == name) is { } found
            ? Results.File(found.Content, fileDownloadName: found.Name)
            : Results.Problem(
                night is null ? $"There are no orders for {date:O}." : $"The files are {string.Join(", ", files.Select(file => file.Name))}.",
                statusCode: StatusCodes.Status404NotFound);
    }
}
