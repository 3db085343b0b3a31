using CwPipeline.Reporting.Audit;
using CwPipeline.WebConsole.Routes;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;

namespace CwPipeline.WebConsole;

/// <summary>The console, which is built into the program, and the routes that it reads.</summary>
internal static class ConsoleSetup
{
    public static IServiceCollection AddConsole(this IServiceCollection services) =>
        services.AddSingleton<CheckedDayCache>().AddSingleton<AuditTrail>().AddSingleton<RunViews>().AddActivatedSingleton<RunProgressCache>();

    public static void MapRoutes(RouteGroupBuilder api)
    {
        RunRoutes.Map(api);
        DayRoutes.Map(api);
        DecisionRoutes.Map(api);
    }

    /// <summary>Its files hold no data, so they need no sign-in. The policy lets a page run no script but these, and reach no other host.</summary>
    public static void UseConsole(WebApplication app)
    {
        var tiles = app.Services.GetRequiredService<ConsoleOptions>().MapTiles is { } url ? new Uri(url).GetLeftPart(UriPartial.Authority) : "";
        var files = new FileServerOptions { FileProvider = new EmbeddedFileProvider(typeof(ConsoleSetup).Assembly, "CwPipeline.WebConsole.wwwroot") };
        files.StaticFileOptions.OnPrepareResponse = file =>
        {
            file.Context.Response.Headers.CacheControl = "no-cache";
            file.Context.Response.Headers.ContentSecurityPolicy =
                $"default-src 'self'; img-src 'self' data: {tiles}; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        };
        app.UseFileServer(files);
    }
}
