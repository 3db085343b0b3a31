using CwPipeline.Reporting.Audit;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Routes;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;

namespace CwPipeline.WebConsole;

/// <summary>Registers the web console: its embedded static files, and the API routes that it calls.</summary>
internal static class ConsoleSetup
{
    public static IServiceCollection AddConsole(this IServiceCollection services) =>
        services.AddSingleton<CheckedDayCache>().AddSingleton<AuditTrail>().AddSingleton<RunViews>().AddSingleton<TariffViews>()
            .AddSingleton<ReportedTruckCache>().AddSingleton<RevisionCache>().AddSingleton<StatementBuilder>().AddSingleton<DayLog>()
            .AddActivatedSingleton<RunProgressCache>();

    public static void MapRoutes(RouteGroupBuilder api)
    {
        RunRoutes.Map(api);
        DayRoutes.Map(api);
        LiveRoutes.Map(api);
        DriverRoutes.Map(api);
        DecisionRoutes.Map(api);
        TariffRoutes.Map(api);
        TicketRoutes.Map(api);
        StatementRoutes.Map(api);
        LocalizationRoutes.Map(api);
    }

    /// <summary>
    /// Serves the static files, which hold no data and so need no sign-in. The Content Security Policy blocks all other scripts, and all
    /// other hosts but the tile server.
    /// </summary>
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

        // The console and the printed pages share one translation.
        app.Map("/zh.json", branch => branch.Run(http => http.Response.WriteAsJsonAsync(Localizer.For("zh").Translations)));
    }
}
