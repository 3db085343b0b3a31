using System.Threading.RateLimiting;
using CwPipeline.Ingestion.Gps;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Ingestion.Nightly;

internal static class IntakeRoutes
{
    // A web page cannot send these types to another site unasked, so it cannot forge a feed.
    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["text/csv"] = ".csv",
        ["text/tab-separated-values"] = ".tsv",
        ["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"] = ".xlsx",
        ["application/gpx+xml"] = ".gpx",
    };

    public static void Map(RouteGroupBuilder api)
    {
        // A trace can take most of a gigabyte while it is read.
        var oneTrace = new ConcurrencyLimiter(new() { PermitLimit = 1, QueueLimit = 4 });
        api.MapPost("/feeds", Feed);
        api.MapPost("/gps", (HttpContext http, TraceIntake intake, string? datum, string? columns, string? truck) =>
            Trace(http, intake, oneTrace, datum, columns, truck));
        api.MapGet("/gps", async (SurveyBook surveys) =>
            (await surveys.All()).Select(survey => new { Id = survey.FilesId, survey.FileName, survey.ReceivedAt, survey.Synopsis }));
        api.MapGet("/gps/{id}/{name}", SurveyFile);
    }

    private static async Task<IResult> SurveyFile(string id, string name, SurveyBook surveys, DocumentStore store)
    {
        var files = (await surveys.All()).Exists(survey => survey.FilesId == id) ? await store.GetFiles(id) : [];
        return files.FirstOrDefault(file => file.Name == name) is { } found
            ? Results.File(found.Content, fileDownloadName: found.Name)
            : Results.Problem("There is no such survey or file.", statusCode: StatusCodes.Status404NotFound);
    }

    private static async Task<IResult> Feed(HttpContext http, FeedIntake intake)
    {
        using var body = new MemoryStream();
        return await Upload(http, body, InputLimits.FileMegabytes, async extension =>
        {
            var (days, warnings) = await intake.Receive(new("feed" + extension, body.ToArray()), receipt: null);
            return Results.Json(
                new { Days = days.Select(day => new { day.Feed.Date, day.Feed.Revision, day.IsNew, day.Feed.Rows, day.Feed.Tonnes }), warnings },
                statusCode: days.Any(day => day.IsNew) ? StatusCodes.Status201Created : StatusCodes.Status200OK);
        });
    }

    /// <param name="truck">The truck of a trace that names none.</param>
    private static async Task<IResult> Trace(HttpContext http, TraceIntake intake, RateLimiter limiter, string? datum, string? columns, string? truck)
    {
        using var turn = await limiter.AcquireAsync(1, http.RequestAborted);
        if (!turn.IsAcquired)
        {
            return Results.Problem("Five traces are in hand already. Send it again later.", statusCode: StatusCodes.Status429TooManyRequests);
        }

        var path = Path.GetTempFileName();
        try
        {
            await using var body = File.Create(path);
            return await Upload(http, body, InputLimits.TraceMegabytes, async extension =>
            {
                await body.DisposeAsync();
                var (id, synopsis) = await intake.Receive(path, (truck ?? "trace") + extension, gps => TraceOptions.Adjust(gps, datum, columns));
                return Results.Json(new { id, synopsis }, statusCode: StatusCodes.Status201Created);
            });
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static async Task<IResult> Upload(HttpContext http, Stream body, long megabytes, Func<string, Task<IResult>> take)
    {
        if (!Extensions.TryGetValue(http.Request.ContentType?.Split(';')[0].Trim() ?? "", out var extension))
        {
            return Results.Problem(
                $"Send the file as the body, with one of the types {string.Join(", ", Extensions.Keys)}.",
                statusCode: StatusCodes.Status415UnsupportedMediaType);
        }

        try
        {
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = megabytes << 20;
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            return Results.Problem($"The file must arrive whole, and be at most {megabytes:N0} MB.", statusCode: error.StatusCode);
        }

        return await take(extension);
    }
}
