using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.Platform;

/// <summary>The settings of the store, the bus and the web server, from the section <c>Cw</c> and the two connection strings.</summary>
internal sealed class PlatformOptions
{
    /// <summary>The folder of the SQLite store, and by default of the inbox and the orders.</summary>
    public string Data { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "cwpipeline");

    /// <summary>How long a step's lease lasts without renewal. After that, another process may take the step.</summary>
    public TimeSpan Lease { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>
    /// How many times a step may be attempted before its run fails. Only an attempt that loses its lease, as in a crash, is repeated.
    /// </summary>
    public int MostAttempts { get; set; } = 8;

    /// <summary>How long a message may wait for a worker before its run fails.</summary>
    public TimeSpan GiveUpAfter { get; set; } = TimeSpan.FromHours(12);

    /// <summary>How long a CLI command waits for a service that is taking no work.</summary>
    public TimeSpan CommandPatience { get; set; } = TimeSpan.FromSeconds(45);

    /// <summary>
    /// How long the bus may stay down while the broker is up, before the service restarts. MassTransit waits up to 35
    /// seconds between its own retries.
    /// </summary>
    public TimeSpan BusPatience { get; set; } = TimeSpan.FromSeconds(45);

    /// <summary>The URL that alerts are posted to.</summary>
    public string? Webhook { get; set; }

    /// <summary>The API's rate limit per client IP address.</summary>
    public int RequestsPerMinute { get; set; } = 1200;

    /// <summary>A PEM file with the private certificate authority that the broker's certificate must come from.</summary>
    public string? BrokerAuthority { get; set; }

    /// <summary>After so many days, what the audit does not need is deleted. Null keeps everything.</summary>
    public int? RetentionDays { get; set; }

    /// <summary>False for a command that only makes sense on a store in use, so that a mistyped name is not taken for an empty store.</summary>
    internal bool MayCreateStore { get; set; } = true;

    // Not public, so that they are not bound from the Cw section. They come from ConnectionStrings.
    internal string? RabbitMq { get; init; }

    internal string? SqlServer { get; init; }

    /// <exception cref="BadInputException">If a value is unreadable or out of range.</exception>
    public static PlatformOptions From(IConfiguration configuration)
    {
        var options = Bind(configuration, new PlatformOptions
        {
            RabbitMq = NullIfBlank(configuration.GetConnectionString(nameof(RabbitMq))),
            SqlServer = NullIfBlank(configuration.GetConnectionString(nameof(SqlServer))),
        });
        (options.Webhook, options.BrokerAuthority) = (NullIfBlank(options.Webhook), NullIfBlank(options.BrokerAuthority));
        options.Check();
        return options;
    }

    private void Check()
    {
        Require(NullIfBlank(Data) is not null, nameof(Data), "a folder");
        RequireTime(Lease, nameof(Lease), 1);
        RequireTime(GiveUpAfter, nameof(GiveUpAfter), 1);
        RequireTime(CommandPatience, nameof(CommandPatience), 1);
        RequireTime(BusPatience, nameof(BusPatience), 1);
        Require(MostAttempts > 0, nameof(MostAttempts), "1 or more");
        Require(RequestsPerMinute > 0, nameof(RequestsPerMinute), "1 or more");
        Require(RetentionDays is null or (>= 1 and <= 36_500), nameof(RetentionDays), "from 1 to 36500");
        RequireAddress(Webhook, nameof(Webhook));
    }
}
