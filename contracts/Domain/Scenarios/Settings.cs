using CwPipeline.Domain.Emissions;
using CwPipeline.Domain.Geography;

namespace CwPipeline.Domain.Scenarios;

/// <summary>Which rules apply to depot legs, waiting and the end of the shift.</summary>
public enum RuleSet
{
    /// <summary>
    /// Legs to and from the depot cost money and fuel, trucks may wait, and they are back at the depot by the end of the shift.
    /// </summary>
    Operations,

    /// <summary>
    /// The rules of the paper (arXiv 2504.10955): depot legs cost and emit nothing, trucks never wait, and they leave their last site by
    /// the end of the shift.
    /// </summary>
    Paper,
}

/// <summary>The contents of <c>settings.json</c>, with their defaults. Money is in the scenario's currency.</summary>
/// <remarks>Properties have setters so that one missing from a stored document keeps its default.</remarks>
public sealed record Settings
{
    private const double UsualFeeRange = 5;

    private double? minFee;
    private double? maxFee;

    /// <summary>The IANA name of the zone that local times are in.</summary>
    public string TimeZone { get; set; } = "Asia/Shanghai";

    public TimeOnly ShiftStart { get; set; } = new(8, 0);

    public double ShiftHours { get; set; } = 10;

    /// <summary>The length of one time step. Serving a truck takes one interval, unless its site says otherwise.</summary>
    public int IntervalMinutes { get; set; } = 10;

    /// <summary>The speed on roads that have no driving time of their own.</summary>
    public double SpeedKmh { get; set; } = 30;

    /// <summary>Road length over great-circle distance, for scenarios without distances.</summary>
    public double DetourFactor { get; set; } = 1.35;

    /// <summary>The code or sign that is shown beside money, such as <c>CNY</c> or <c>元</c>. Nothing is converted. Null shows none.</summary>
    public string? Currency { get; set; }

    /// <summary>The carrier's revenue for each tonne on a loaded leg.</summary>
    public double HaulPricePerTonne { get; set; } = 25;

    /// <summary>The treatment fee per tonne where no scheme sets one.</summary>
    public double MarketFee { get; set; } = 5;

    /// <summary>Market fees of the materials that do not pay <see cref="MarketFee"/>.</summary>
    public IReadOnlyDictionary<string, double> MarketFees { get; set; } = new Dictionary<string, double>();

    /// <summary>The lowest fee per tonne that a scheme may set: by default −5, or minus a higher market fee. The carrier is then paid.</summary>
    public double MinFee { get => FeeRangeAt(null).Least; set => minFee = value; }

    /// <summary>The highest fee per tonne that a scheme may set: by default 5, or a higher market fee.</summary>
    public double MaxFee { get => FeeRangeAt(null).Most; set => maxFee = value; }

    /// <summary>Whether <see cref="MinFee"/> was left to follow each facility's market fee. It is here so that serializing keeps that.</summary>
    public bool HasDefaultMinFee { get => minFee is null; set => minFee = value ? null : MinFee; }

    /// <summary>The same for <see cref="MaxFee"/>.</summary>
    public bool HasDefaultMaxFee { get => maxFee is null; set => maxFee = value ? null : MaxFee; }

    /// <summary>The most that a scheme may pay an electric fleet per loaded kilometre.</summary>
    public double MaxHaulBonus { get; set; }

    /// <summary>The most that a scheme may charge a diesel fleet per kilometre, loaded or empty.</summary>
    public double MaxDieselCharge { get; set; }

    /// <summary>The subsidy budget for fee design, net of charges: for the day, or for a tariff's mean day. Null means no limit.</summary>
    public double? MaxSubsidy { get; set; }

    /// <summary>
    /// The fraction of its profit at the market fee that a scheme may cost any carrier. Null means 0, except for a night with no named carrier
    /// and no other setting of tariffs, which is the paper's problem and has no such limit.
    /// </summary>
    public double? MaxCarrierLoss { get; set; }

    /// <summary>What a unit of pollution avoided is worth. If set, fee design seeks the most of value × cut − subsidy.</summary>
    public double? PollutionValue { get; set; }

    /// <summary>What a designed fee, bonus or charge may depend on. Null means everything.</summary>
    public IReadOnlyList<RateDimension>? RatesVaryBy { get; set; }

    /// <summary>How often the service sets fees.</summary>
    public TariffPeriod TariffPeriod { get; set; }

    /// <summary>The days from a weekly or monthly tariff's approval until it may come into force.</summary>
    public int TariffNoticeDays { get; set; } = 7;

    /// <summary>The fraction by which the tonnes moved may exceed a demand row.</summary>
    public double SurplusTolerance { get; set; }

    /// <summary>The fraction of profit that the orders may give up for less pollution. Null means 0.001, or 0 under the paper's rules.</summary>
    public double? GreenTolerance { get; set; }

    public RuleSet Rules { get; set; } = RuleSet.Operations;

    public EmissionModel Emissions { get; set; } = new();

    /// <summary>The coordinate system of the sites table. If null, its header decides, and the default is WGS-84.</summary>
    public Datum? Datum { get; set; }

    /// <summary>The decimal separator, point or comma. It decides how to read 1,234 when a table's other numbers do not.</summary>
    public char? DecimalMark { get; set; }

    /// <summary>The code page of text files that are not Unicode, such as <c>big5</c>. If null, their bytes decide.</summary>
    public string? Encoding { get; set; }

    /// <summary>How to read 3/2/2026 when a table's other dates do not say: <c>dmy</c> or <c>mdy</c>.</summary>
    public string? DateOrder { get; set; }

    /// <summary>Whether invalid demand rows are skipped with a warning. Otherwise they are errors.</summary>
    public bool SkipBadRows { get; set; }

    /// <summary>Whether what a night leaves unserved is added to the next night's demand.</summary>
    public bool CarryOver { get; set; }

    /// <summary>The language of the report, the order sheets, the arrivals lists and the workbook: <c>en</c> or <c>zh</c>.</summary>
    public string Language { get; set; } = "en";

    public GpsSettings Gps { get; set; } = new();

    /// <summary>Their windows may not overlap. They need <see cref="RuleSet.Operations"/>.</summary>
    public IReadOnlyList<DriverBreak> Breaks { get; set; } = [];

    public IReadOnlyList<TrafficPeriod> Traffic { get; set; } = [];

    /// <summary>The share of a battery that is never used.</summary>
    public double BatteryReserve { get; set; } = 0.1;

    /// <summary>The grid's pollution for each kWh that trucks use, on the scale of a litre of diesel.</summary>
    public double PollutionPerKwh { get; set; }

    /// <summary>The grid's kilograms of CO₂ for each kWh. It is reported, and never optimised.</summary>
    public double Co2PerKwh { get; set; }

    /// <summary>
    /// Whether to prefer, among plans with the same figures, one in which each driver sees few sites. Null means yes
    /// if the scenario uses any rule of the road.
    /// </summary>
    public bool? SteadyTours { get; set; }

    /// <summary>The fraction by which a ticket's load may exceed its truck's payload before the ticket is held.</summary>
    public double OverloadTolerance { get; set; } = 0.1;

    /// <summary>The fraction by which a day's tickets may exceed its demand, besides one load, before the later ones are held.</summary>
    public double DemandTolerance { get; set; } = 0.25;

    /// <summary>The days from a period's closing until its statements must be paid.</summary>
    public int PaymentDays { get; set; } = 30;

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

    /// <summary>The material's own market fee, or else the facility's, or else the usual one.</summary>
    internal double MarketFeeAt(Site? facility, string material) => MarketFees.GetValueOrDefault(material, facility?.MarketFee ?? MarketFee);

    /// <summary>The fees that a scheme may set at a facility.</summary>
    internal (double Least, double Most) FeeRangeAt(Site? facility)
    {
        var reach = Math.Max(UsualFeeRange, Math.Abs(facility?.MarketFee ?? MarketFee));
        return (minFee ?? -reach, maxFee ?? reach);
    }
}
