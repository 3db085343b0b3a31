using CwPipeline.Platform;
using CwPipeline.Reporting.Audit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;

namespace CwPipeline.Reporting.Web;

/// <summary>The console, which is built into the program, and the routes that it reads.</summary>
internal static class ReportingWeb
{
    public static IServiceCollection AddConsole(this IServiceCollection services) =>
        services.AddSingleton<Days>().AddSingleton<Trail>().AddSingleton<RunViews>().AddActivatedSingleton<RunNews>();

    public static void MapRoutes(RouteGroupBuilder api)
    {
        RunRoutes.Map(api);
        DayRoutes.Map(api);
        DecisionRoutes.Map(api);
    }

    /// <summary>Its files hold no data, so they need no sign-in. The policy lets a page run no script but these, and reach no other host.</summary>
    public static void UseConsole(WebApplication app)
    {
        var tiles = app.Services.GetRequiredService<PlatformOptions>().MapTiles is { } url ? new Uri(url).GetLeftPart(UriPartial.Authority) : "";
        var files = new FileServerOptions { FileProvider = new EmbeddedFileProvider(typeof(ReportingWeb).Assembly, "CwPipeline.Reporting.wwwroot") };
        files.StaticFileOptions.OnPrepareResponse = file =>
        {
            file.Context.Response.Headers.CacheControl = "no-cache";
            file.Context.Response.Headers.ContentSecurityPolicy =
                $"default-src 'self'; img-src 'self' data: {tiles}; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        };
        app.UseFileServer(files);
    }
}
