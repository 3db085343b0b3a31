namespace CwPipeline.Domain.Scenarios;

/// <summary>How long the service leaves fees alone.</summary>
public enum TariffPeriod
{
    /// <summary>Each night designs its own scheme.</summary>
    Nightly,

    /// <summary>A tariff is proposed for each week, from Monday.</summary>
    Weekly,

    /// <summary>A tariff is proposed for each calendar month.</summary>
    Monthly,
}
