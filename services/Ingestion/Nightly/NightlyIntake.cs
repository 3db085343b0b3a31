using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>What the ingestion service does besides its stage: it takes feeds and starts nights.</summary>
internal static class NightlyIntake
{
    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["text/csv"] = ".csv",
        ["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"] = ".xlsx",
    };

    /// <summary>A wrong schedule or scenario is refused here, before anything starts.</summary>
    public static void AddTo(IServiceCollection services, PlatformOptions options) => services
        .AddSingleton(Schedule.Parse(options.Schedule))
        .AddSingleton<FeedIntake>()
        .AddSingleton<NightStarter>()
        .AddChore<Inbox>()
        .AddChore<Scheduler>()
        .AddSingleton(new FirstSetup.Source(options.Scenario is null ? null : SetupFiles.Read(options.Scenario, new Problems())))
        .AddChore<FirstSetup>();

    public static void MapRoutes(RouteGroupBuilder api) => api.MapPost("/feeds", Receive);

    private static async Task<IResult> Receive(HttpContext http, FeedIntake intake)
    {
        // A web page cannot send these types to another site unasked, so it cannot forge a feed.
        if (!Extensions.TryGetValue(http.Request.ContentType?.Split(';')[0].Trim() ?? "", out var extension))
        {
            return Results.Problem(
                $"Send the file as the body, with the Content-Type {string.Join(" or ", Extensions.Keys)}.",
                statusCode: StatusCodes.Status415UnsupportedMediaType);
        }

        using var body = new MemoryStream();
        try
        {
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = InputLimits.FileMegabytes << 20;
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            return Results.Problem($"The feed must arrive whole, and be at most {InputLimits.FileMegabytes} MB.", statusCode: error.StatusCode);
        }

        var (days, warnings) = await intake.Receive(new("feed" + extension, body.ToArray()), receipt: null);
        return Results.Json(
            new { Days = days.Select(day => new { day.Feed.Date, day.Feed.Revision, day.IsNew, day.Feed.Rows, day.Feed.Tonnes }), Warnings = warnings },
            statusCode: days.Any(day => day.IsNew) ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }
}
