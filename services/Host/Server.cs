using System.Net;
using System.Net.Sockets;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Web;
using CwPipeline.WebConsole;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Host;

/// <summary>One service, or all five, as a long-running process.</summary>
internal static partial class Server
{
    /// <param name="onlyRole">The one service to host, or null for all five.</param>
    /// <param name="overrideServices">Runs after all other registrations, so that a test can replace services.</param>
    public static WebApplication Build(ServiceRole? onlyRole, IConfiguration configuration, Action<IServiceCollection>? overrideServices = null)
    {
        var (options, roles) = (CwOptions.From(configuration), onlyRole is null ? ServiceRole.All : [onlyRole]);
        if (onlyRole is not null && options.Platform.RabbitMq is null)
        {
            throw new BadInputException("--role needs a broker to reach the other services; set ConnectionStrings:RabbitMq");
        }

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddInMemoryCollection(ServiceDefaults.Logging).AddConfiguration(configuration);
        builder.WebHost.UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")))
            .UseUrls(configuration["Urls"] ?? configuration["ASPNETCORE_URLS"] ?? $"http://127.0.0.1:{DefaultPort(onlyRole)}");
        options.AddTo(builder.Services).AddMessaging(options.Platform, bus => roles.ToList().ForEach(role => role.AddStages(bus)));
        builder.AddServiceDefaults(onlyRole?.Name ?? "cw", options.Platform);
        var routes = roles.SelectMany(role => role.Routes).Distinct().ToList();
        if (routes.Count > 0)
        {
            builder.Services.AddApi(options.Platform);
        }

        roles.ToList().ForEach(role => role.AddBackgroundWork?.Invoke(builder.Services, options.Nights));

        overrideServices?.Invoke(builder.Services);
        var app = builder.Build();

        // Without this, a second bus in one process would write to the first one's disposed logger.
        LogContext.ConfigureCurrentLogContext(app.Services.GetRequiredService<ILoggerFactory>());
        app.MapHealth();
        if (routes.Count > 0)
        {
            var api = app.UseApi();
            routes.ForEach(map => map(api));
        }

        if (roles.Any(role => role.HasConsole))
        {
            ConsoleSetup.UseConsole(app);
        }

        return app;
    }

    public static async Task Run(ServiceRole? onlyRole, IConfiguration configuration, CancellationToken cancellation)
    {
        while (await Serve(onlyRole, configuration, cancellation) && !cancellation.IsCancellationRequested)
        {
        }
    }

    /// <returns>Whether <see cref="BusWatchdog"/> stopped the server, which should then be started again.</returns>
    private static async Task<bool> Serve(ServiceRole? onlyRole, IConfiguration configuration, CancellationToken cancellation)
    {
        await using var app = Build(onlyRole, configuration);
        if (onlyRole is null or { Routes: [_, ..] })
        {
            await ListenAddressCheck.RefuseUntilAccessIsSetUp(app);
        }

        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is IOException or SocketException or FormatException or InvalidOperationException or ArgumentException)
        {
            await app.StopAsync(CancellationToken.None);
            throw new BadInputException($"it cannot listen: {error.Message}\ngive another address with --urls");
        }

        var (log, options) = (app.Services.GetRequiredService<ILogger<ServiceRole>>(), app.Services.GetRequiredService<NightOptions>());
        var (urls, inbox, orders) = (string.Join(' ', app.Urls), options.Inbox, options.Orders);
        Serving(log, onlyRole?.Name ?? "all five services", urls, Telemetry.Version);
        if (onlyRole is null or { AddBackgroundWork: not null })
        {
            Folders(log, inbox, orders);
        }

        if (onlyRole is null or { HasConsole: true })
        {
            var address = app.Urls.First();
            ConsoleAt(log, address);
        }

        await app.WaitForShutdownAsync(cancellation);
        Stopped(log);
        return app.Services.GetRequiredService<BusWatchdog>().HasGivenUp;
    }

    /// <summary>The role's own port, or any free port if that is in use, so that a second solver needs no configuration.</summary>
    private static int DefaultPort(ServiceRole? role)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, role?.Port ?? 0);
            probe.Start();
            return role?.Port ?? ServiceRole.AllInOnePort;
        }
        catch (SocketException)
        {
            return 0;
        }
    }

    [LoggerMessage(LogLevel.Information, "Serving {Role} on {Urls}, version {Version}")]
    private static partial void Serving(ILogger log, string role, string urls, string version);

    [LoggerMessage(LogLevel.Information, "Feeds are read from {Inbox}, and orders are written to {Orders}")]
    private static partial void Folders(ILogger log, string inbox, string orders);

    [LoggerMessage(LogLevel.Information, "The console is at {Url}")]
    private static partial void ConsoleAt(ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "Stopped")]
    private static partial void Stopped(ILogger log);
}
