using CwPipeline.Domain.Emissions;
using CwPipeline.Domain.Geography;

namespace CwPipeline.Domain.Scenarios;

public enum RuleSet
{
    /// <summary>Depot legs cost money and fuel, trucks may wait, and they are home by the end of the shift.</summary>
    Operations,

    /// <summary>Depot legs are free and clean, trucks never wait, and they leave their last site by the end of the shift.</summary>
    Paper,
}

/// <summary>What <c>settings.json</c> holds, with its defaults.</summary>
/// <remarks>Properties have setters so that one missing from a stored document keeps its default.</remarks>
public sealed record Settings
{
    public string TimeZone { get; set; } = "Asia/Shanghai";

    public TimeOnly ShiftStart { get; set; } = new(8, 0);

    public double ShiftHours { get; set; } = 10;

    /// <summary>The time grid, and one truck's service time.</summary>
    public int IntervalMinutes { get; set; } = 10;

    public double SpeedKmh { get; set; } = 30;

    /// <summary>Road length over great-circle distance, for scenarios without distances.</summary>
    public double DetourFactor { get; set; } = 1.35;

    public double HaulPricePerTonne { get; set; } = 25;

    public double MarketFee { get; set; } = 5;

    /// <summary>Market fees of the materials that do not pay <see cref="MarketFee"/>.</summary>
    public IReadOnlyDictionary<string, double> MarketFees { get; set; } = new Dictionary<string, double>();

    public double MinFee { get; set; } = -5;

    public double MaxFee { get; set; } = 5;

    public double MaxHaulBonus { get; set; }

    public double? MaxSubsidy { get; set; }

    public double SurplusTolerance { get; set; }

    /// <summary>The share of profit that orders may give up for less pollution. Null takes the rule set's default.</summary>
    public double? GreenTolerance { get; set; }

    public RuleSet Rules { get; set; } = RuleSet.Operations;

    public EmissionModel Emissions { get; set; } = new();

    /// <summary>The datum of the sites table. Null takes it from the header, or else WGS-84.</summary>
    public Datum? Datum { get; set; }

    /// <summary>For a table whose own numbers do not show whether 1,234 is over a thousand.</summary>
    public char? DecimalMark { get; set; }

    /// <summary>Whether a day is planned without its bad demand rows, and not refused.</summary>
    public bool SkipBadRows { get; set; }

    /// <summary>Whether what a night leaves unserved is added to the next night's demand.</summary>
    public bool CarryOver { get; set; }

    /// <summary>That of the order sheets, the arrivals lists and the workbook: <c>en</c> or <c>zh</c>.</summary>
    public string Language { get; set; } = "en";

    public GpsSettings Gps { get; set; } = new();

    /// <summary>The shift's length in intervals.</summary>
    public int Horizon() => (int)Math.Round(ShiftHours * 60 / IntervalMinutes);

    /// <summary>The instant at which that day's shift begins, in UTC.</summary>
    public DateTimeOffset ShiftStartOn(DateOnly day)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(TimeZone);
        var local = day.ToDateTime(ShiftStart);

        // A clock change can skip or repeat the starting time. The offset before the change then applies.
        var offset = zone.GetUtcOffset(zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local) ? local.AddDays(-1) : local);
        return new DateTimeOffset(local, offset).ToUniversalTime();
    }

    public double MarketFeeOf(string material) => MarketFees.GetValueOrDefault(material, MarketFee);

    public double GreenToleranceOrDefault() => GreenTolerance ?? (Rules == RuleSet.Paper ? 0 : 0.001);
}
