using System.Text.Json;
using System.Text.Json.Serialization;
using CwPipeline.Domain;
using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace CwPipeline.Platform.Web;

/// <summary>What all routes share: their JSON, their limits, their access control, and problem details for every failure.</summary>
internal static class Api
{
    public const string Root = "/api";

    /// <summary>The limit for every request body except a feed or a GPS trace.</summary>
    private const int MaxBodyBytes = 256 << 10;

    public static IServiceCollection AddApi(this IServiceCollection services, PlatformOptions options) => services
        .AddAccess().AddRateLimits(options).AddApiDescription()
        .Configure<KestrelServerOptions>(kestrel => (kestrel.Limits.MaxRequestBodySize, kestrel.AddServerHeader) = (MaxBodyBytes, false))
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(json =>
        {
            // Rejects a misspelt field instead of treating it as absent.
            json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            json.SerializerOptions.RespectRequiredConstructorParameters = json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        });

    public static RouteGroupBuilder UseApi(this WebApplication app)
    {
        app.UseExceptionHandler().UseStatusCodePages().Use(AddHeadersAndMapErrors).UseRouting().UseRateLimiter().UseAccess();
        app.MapOpenApi();
        return app.MapGroup(Root).DenyByDefault();
    }

    private static async Task AddHeadersAndMapErrors(HttpContext http, RequestDelegate next)
    {
        (http.Response.Headers.XContentTypeOptions, http.Response.Headers.XFrameOptions) = ("nosniff", "DENY");
        http.Response.Headers.CacheControl = "no-store";
        try
        {
            await next(http);
        }
        catch (Exception error) when (!http.Response.HasStarted && StatusOf(error) is { } status)
        {
            var detail = error.InnerException is JsonException json ? $"The body cannot be read at {json.Path}: {json.Message}" : error.Message;
            var extensions = error is BadInputException { Problems: [_, ..] problems }
                ? new Dictionary<string, object?> { ["problems"] = problems }
                : null;
            await Results.Problem(detail, statusCode: status, extensions: extensions).ExecuteAsync(http);
        }
    }

    private static int? StatusOf(Exception error) => error switch
    {
        BadHttpRequestException request => request.StatusCode,
        AntiforgeryValidationException or ForbiddenException => StatusCodes.Status403Forbidden,
        NotFoundException => StatusCodes.Status404NotFound,
        ConflictException => StatusCodes.Status409Conflict,
        BadInputException => StatusCodes.Status422UnprocessableEntity,
        CheckFailedException => StatusCodes.Status500InternalServerError,
        UnavailableException => StatusCodes.Status503ServiceUnavailable,
        _ => null,
    };
}
