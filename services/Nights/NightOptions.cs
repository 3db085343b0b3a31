using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.Nights;

/// <summary>Where feeds come in and orders go out, when a night is planned, and who approves its scheme.</summary>
internal sealed class NightOptions
{
    /// <summary>A scenario folder whose sites, fleets and settings are stored at start, unless they have been before.</summary>
    public string? Scenario { get; set; }

    /// <summary>The folder that feeds are read from.</summary>
    public string Inbox { get; set; } = "";

    /// <summary>The folder that each night's files are written to.</summary>
    public string Orders { get; set; } = "";

    /// <summary>A cron expression, in the scenario's time zone.</summary>
    public string Schedule { get; set; } = "0 20 * * *";

    public int Seed { get; set; } = 1;

    /// <summary>How long a night's fee design may take before orders are planned under the scheme in force.</summary>
    public TimeSpan DesignTime { get; set; } = TimeSpan.FromHours(1);

    /// <summary>How long an inbox file must stay unchanged before it is read.</summary>
    public TimeSpan SettleTime { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary><c>automatic</c>, or <c>manual</c> if a person must approve each new scheme.</summary>
    public string Approval { get; set; } = "automatic";

    /// <summary>What carry-over counts as left: by the <c>orders</c>, or by what <c>drivers</c> marked as dropped.</summary>
    public string CarryOverFrom { get; set; } = "orders";

    /// <param name="dataFolder">Holds the inbox and the orders, unless they are configured.</param>
    /// <exception cref="BadInputException">If a value is unreadable or out of range.</exception>
    public static NightOptions From(IConfiguration configuration, string dataFolder)
    {
        var options = Bind(configuration, new NightOptions());
        options.Scenario = NullIfBlank(options.Scenario);
        options.Inbox = NullIfBlank(options.Inbox) ?? Path.Combine(dataFolder, "inbox");
        options.Orders = NullIfBlank(options.Orders) ?? Path.Combine(dataFolder, "orders");
        RequireTime(options.DesignTime, nameof(DesignTime), 0);
        RequireTime(options.SettleTime, nameof(SettleTime), 0);
        Require(options.Approval is "automatic" or "manual", nameof(Approval), "automatic or manual");
        Require(options.CarryOverFrom is "orders" or "drivers", nameof(CarryOverFrom), "orders or drivers");
        return options;
    }
}
