using Microsoft.Extensions.Configuration;

namespace CwPipeline.Platform;

/// <summary>The section <c>Cw</c> of the configuration, and the two connection strings.</summary>
internal sealed class PlatformOptions
{
    public const string Section = "Cw";

    /// <summary>The folder of the SQLite store, and by default of the inbox and the orders.</summary>
    public string Data { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "cwpipeline");

    /// <summary>A scenario folder whose sites, fleets and settings are stored at start, unless they have been before.</summary>
    public string? Scenario { get; set; }

    public string? Inbox { get; set; }

    public string? Orders { get; set; }

    /// <summary>A cron expression, in the scenario's time zone.</summary>
    public string Schedule { get; set; } = "0 20 * * *";

    public int Seed { get; set; } = 1;

    /// <summary>How long a night's fee design may take before orders are planned under the scheme in force.</summary>
    public TimeSpan DesignTime { get; set; } = TimeSpan.FromHours(1);

    /// <summary>How long an inbox file must stay unchanged before it is read.</summary>
    public TimeSpan SettleTime { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How long after a process's last sign of life its work goes to another.</summary>
    public TimeSpan Lease { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>How many processes may die on one step before its run fails.</summary>
    public int MostAttempts { get; set; } = 8;

    /// <summary>How long a message may go untaken before its run fails.</summary>
    public TimeSpan GiveUpAfter { get; set; } = TimeSpan.FromHours(12);

    /// <summary>How long a command waits for a service that shows no sign of life.</summary>
    public TimeSpan CommandPatience { get; set; } = TimeSpan.FromSeconds(45);

    /// <summary>How long the bus may stay down while the broker is up. MassTransit pauses for up to 35 seconds between its own tries.</summary>
    public TimeSpan BusPatience { get; set; } = TimeSpan.FromSeconds(45);

    /// <summary><c>osrm</c> or <c>amap</c>. Here and not in a scenario, since a scenario goes into the audit trail.</summary>
    public string? Routing { get; set; }

    public string? RoutingUrl { get; set; }

    public string? RoutingKey { get; set; }

    public string RoutingProfile { get; set; } = "driving";

    /// <summary>Calls a second.</summary>
    public double RoutingRate { get; set; } = 3;

    public int RoutingCacheDays { get; set; } = 90;

    public string? Webhook { get; set; }

    /// <summary><c>automatic</c>, or <c>manual</c> if a person must approve each new scheme.</summary>
    public string Approval { get; set; } = "automatic";

    /// <summary>How many requests one address may make to the API.</summary>
    public int RequestsPerMinute { get; set; } = 1200;

    /// <summary>A tile server's address with {z}, {x} and {y} in it. Without one, the console asks nothing of any other host.</summary>
    public string? MapTiles { get; set; }

    public string? MapAttribution { get; set; }

    // Not public, so that the binder leaves them to ConnectionStrings.
    internal string? RabbitMq { get; init; }

    internal string? SqlServer { get; init; }

    /// <exception cref="BadInputException">If a key is unknown, or a value is unreadable or out of range.</exception>
    public static PlatformOptions From(IConfiguration configuration)
    {
        var options = new PlatformOptions
        {
            RabbitMq = Given(configuration.GetConnectionString(nameof(RabbitMq))),
            SqlServer = Given(configuration.GetConnectionString(nameof(SqlServer))),
        };
        var (section, keys) = (configuration.GetSection(Section), typeof(PlatformOptions).GetProperties().Select(key => key.Name).ToList());
        if (section.GetChildren().FirstOrDefault(key => !keys.Contains(key.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new BadInputException($"the configuration's {unknown.Path} is unknown; the keys are {string.Join(", ", keys)}");
        }

        try
        {
            section.Bind(options);
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException(error.Message);
        }

        (options.Scenario, options.Inbox, options.Orders) = (Given(options.Scenario), Given(options.Inbox), Given(options.Orders));
        (options.Webhook, options.MapTiles) = (Given(options.Webhook), Given(options.MapTiles));
        (options.Routing, options.RoutingUrl) = (Given(options.Routing)?.ToLowerInvariant(), Given(options.RoutingUrl));
        options.RoutingKey = Given(options.RoutingKey);
        options.Check();
        return options;
    }

    public string InboxFolder() => Inbox ?? Path.Combine(Data, "inbox");

    public string OrdersFolder() => Orders ?? Path.Combine(Data, "orders");

    // A deployment file passes an unset variable on as an empty one.
    private static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    private static void Require(bool holds, string key, string expected)
    {
        if (!holds)
        {
            throw new BadInputException($"the configuration's {Section}:{key} must be {expected}");
        }
    }

    private static void RequireAddress(string? value, string key) => Require(
        value is null || (Uri.TryCreate(value, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"),
        key,
        "an http or https address");

    // A bare number would be read as days, which the upper limit catches.
    private static void RequireTime(TimeSpan value, string key, int leastSeconds) => Require(
        value >= TimeSpan.FromSeconds(leastSeconds) && value < TimeSpan.FromDays(1), key, $"a time from 00:00:{leastSeconds:00} to 23:59:59");

    private void Check()
    {
        Require(Given(Data) is not null, nameof(Data), "a folder");
        RequireTime(DesignTime, nameof(DesignTime), 0);
        RequireTime(SettleTime, nameof(SettleTime), 0);
        RequireTime(Lease, nameof(Lease), 1);
        RequireTime(GiveUpAfter, nameof(GiveUpAfter), 1);
        RequireTime(CommandPatience, nameof(CommandPatience), 1);
        RequireTime(BusPatience, nameof(BusPatience), 1);
        Require(MostAttempts > 0, nameof(MostAttempts), "1 or more");
        Require(Approval is "automatic" or "manual", nameof(Approval), "automatic or manual");
        Require(RequestsPerMinute > 0, nameof(RequestsPerMinute), "1 or more");
        RequireAddress(MapTiles, nameof(MapTiles));
        RequireAddress(Webhook, nameof(Webhook));
        RequireAddress(RoutingUrl, nameof(RoutingUrl));
        Require(Routing is "osrm" or "amap" || (Routing ?? RoutingUrl ?? RoutingKey) is null, nameof(Routing), "osrm or amap");
        Require(Routing != "osrm" || RoutingUrl is not null, nameof(RoutingUrl), "the address of your OSRM server");
        Require(Routing != "amap" || RoutingKey is not null, nameof(RoutingKey), "your AMap key");
        Require(RoutingRate is >= 0.01 and <= 1000, nameof(RoutingRate), "from 0.01 to 1000");
        Require(RoutingCacheDays is >= 1 and <= 36_500, nameof(RoutingCacheDays), "from 1 to 36500");
    }
}
