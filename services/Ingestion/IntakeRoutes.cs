using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Tickets;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Ingestion.Intake;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Storage;
using CwPipeline.Platform.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using static CwPipeline.Platform.Access.AccessRole;

namespace CwPipeline.Ingestion;

/// <summary>The routes by which demand, traces and tickets come in.</summary>
internal static class IntakeRoutes
{
    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["text/csv"] = ".csv",
        ["text/tab-separated-values"] = ".tsv",
        ["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"] = ".xlsx",
        ["application/vnd.ms-excel"] = ".xls",
        ["application/gpx+xml"] = ".gpx",
    };

    public static void Map(RouteGroupBuilder api)
    {
        var uploads = api.MapGroup("").WithTags("Feeds").AllowRoles(Feeds, Dispatcher).RequireRateLimiting(RateLimits.OneAtATime);
        var (first, others) = (Extensions.Keys.First(), Extensions.Keys.Skip(1).ToArray());
        uploads.MapPost("/feeds", Feed).Accepts<Stream>(first, others[..^1]).Produces<FeedReceipt>(StatusCodes.Status201Created)
            .Produces<FeedReceipt>().WithSummary("Send demand: 201 for a new revision, and 200 for a repeat");
        uploads.MapPost("/gps", Trace).Accepts<Stream>(first, others).WithSummary("Send a GPS trace");
        uploads.MapPost("/tickets", Tickets).Accepts<Stream>(first, others[..^1]).WithTags("Settlement").AllowRoles(Feeds, Dispatcher, Approver)
            .WithSummary("Send a weighbridge's tickets. Those that have come before are not paid again");
        uploads.MapPost("/tickets/columns", TicketColumns).Accepts<Stream>(first, others[..^1]).WithTags("Settlement")
            .AllowRoles(Feeds, Dispatcher, Approver).WithSummary("What each column of a weighbridge's export would be read as. Nothing is recorded");

        var surveys = api.MapGroup("/gps").WithTags("Feeds").AllowRoles([Feeds, .. AllowedRoles.Staff]);
        surveys.MapGet("", Surveys).WithSummary("What was made of each trace, newest first");
        surveys.MapGet("/{id}/{name}", SurveyFile).Produces<Stream>(contentType: "text/csv").WithSummary("One table of a survey");
    }

    private static async Task<Page<SurveyView>> Surveys([AsParameters] Paging paging, SurveyRepository surveys) => paging.Of(
        (await surveys.All()).Select(survey => new SurveyView(survey.FilesId, survey.FileName, survey.ReceivedAt, survey.Synopsis)).Reverse());

    private static async Task<IResult> SurveyFile(string id, string name, SurveyRepository surveys, DocumentStore store)
    {
        var files = (await surveys.All()).Exists(survey => survey.FilesId == id) ? await store.GetFiles(id) : [];
        var found = files.FirstOrDefault(file => file.Name == name) ?? throw new NotFoundException("there is no such survey or file");
        return Results.File(found.Content, "text/csv; charset=utf-8", found.Name);
    }

    /// <param name="name">The file's name, for messages and the list of nights.</param>
    /// <param name="confirm">True if the feed is meant to drop most of a date's tonnes. Without it, such a feed gets 428.</param>
    /// <param name="preview">True to hold the feed back from each date that has orders, and start a preview for it instead.</param>
    private static async Task<IResult> Feed(HttpContext http, FeedIntake intake, Outbox outbox, string? name, bool? confirm, bool? preview)
    {
        using var body = new MemoryStream();
        var extension = await CopyBody(http, body, InputLimits.FileMegabytes);
        var (days, warnings) = await intake.Receive(
            new(SafeFileStem(name ?? "feed") + extension, body.ToArray()),
            new FeedSender(null, http.User.Identity!.Name, confirm == true, preview == true));
        await Task.WhenAll(days.Select(day => outbox.Send(day.Preview)));
        return Results.Json(
            new FeedReceipt(
                [.. days.Select(day => new FedDay(day.Feed.Date, day.Feed.Revision, day.IsNew, day.Feed.Rows, day.Feed.Tonnes, day.Preview?.RunId))],
                warnings),
            statusCode: days.Any(day => day.IsNew) ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    /// <param name="name">The file's name, for messages and the ledger.</param>
    /// <param name="columns">Which column is which, as in truck=Rego,net_t=7. It is remembered for files with these headers; none forgets it.</param>
    /// <param name="site">The site of rows that name none.</param>
    private static async Task<TicketReceipt> Tickets(HttpContext http, SettlementService settlement, string? name, string? columns, string? site)
    {
        var (intake, problems) = (new TicketIntake([await TicketFile(http, name)], http.User.Identity!.Name), new ProblemList());
        var settled = await settlement.Settle(intake with { Format = new TicketFormat(columns, site) }, problems);
        return new TicketReceipt(settled.Counts(), problems.ToInputProblems(), [.. settled.Alerts.Select(alert => alert.Message)]);
    }

    private static async Task<ExportColumns> TicketColumns(
        HttpContext http, ColumnMappingRepository mappings, SetupRepository setups, string? name) =>
        ExportColumns.Of(
            await TicketFile(http, name), await setups.City((await setups.GetRequired()).Setup), await mappings.Recall(new TicketFormat()));

    private static async Task<NamedFile> TicketFile(HttpContext http, string? name)
    {
        using var body = new MemoryStream();
        var extension = await CopyBody(http, body, InputLimits.FileMegabytes);
        return new NamedFile(SafeFileStem(name ?? "tickets") + extension, body.ToArray());
    }

    /// <param name="truck">The truck of a trace that names none.</param>
    private static async Task<Created<SurveyReceipt>> Trace(
        HttpContext http, TraceIntake intake, string? datum, string? columns, string? truck, string? timeZone, string? dateOrder, DateOnly? date)
    {
        var path = Path.GetTempFileName();
        try
        {
            await using var body = File.Create(path);
            var extension = await CopyBody(http, body, InputLimits.TraceMegabytes);
            await body.DisposeAsync();
            var (id, synopsis) = await intake.Receive(
                path, (truck ?? "trace") + extension, new TraceOptions(datum, columns, timeZone, dateOrder, date));
            return TypedResults.Created($"{Api.Root}/gps/{id}/loads.csv", new SurveyReceipt(id, synopsis));
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string SafeFileStem(string name) =>
        string.Concat(Path.GetFileNameWithoutExtension(name).Where(letter => !char.IsControl(letter)).Take(100));

    /// <returns>The file extension for the request's content type.</returns>
    private static async Task<string> CopyBody(HttpContext http, Stream body, long megabytes)
    {
        if (!Extensions.TryGetValue(http.Request.ContentType?.Split(';')[0].Trim() ?? "", out var extension))
        {
            throw new BadHttpRequestException(
                $"Send the file as the body, with one of the types {string.Join(", ", Extensions.Keys)}.", StatusCodes.Status415UnsupportedMediaType);
        }

        try
        {
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = megabytes << 20;
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
            return extension;
        }
        catch (BadHttpRequestException error)
        {
            throw new BadHttpRequestException($"The file must arrive whole, and be at most {megabytes:N0} MB.", error.StatusCode);
        }
    }

    internal sealed record FeedReceipt(IReadOnlyList<FedDay> Days, IReadOnlyList<InputProblem> Warnings);

    /// <param name="PreviewRunId">Set if the feed waits for this preview to be published. It has no revision until then.</param>
    internal sealed record FedDay(DateOnly Date, int Revision, bool IsNew, int Rows, double Tonnes, Guid? PreviewRunId);

    internal sealed record TicketReceipt(TicketCounts Counts, IReadOnlyList<InputProblem> Warnings, IReadOnlyList<string> Alerts);

    internal sealed record SurveyReceipt(string Id, string Synopsis);

    internal sealed record SurveyView(string Id, string FileName, DateTimeOffset ReceivedAt, string Synopsis);
}
