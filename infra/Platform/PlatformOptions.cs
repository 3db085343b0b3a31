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

    public string? Webhook { get; set; }

    /// <summary>How many requests one address may make to the API.</summary>
    public int RequestsPerMinute { get; set; } = 1200;

    // Not public, so that the binder leaves them to ConnectionStrings.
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
        options.Webhook = NullIfBlank(options.Webhook);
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
        RequireAddress(Webhook, nameof(Webhook));
    }
}
