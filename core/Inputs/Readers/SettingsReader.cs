using System.Globalization;
using System.Text.Json;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Emissions;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads <c>settings.json</c>, and checks each setting's name, type and range.</summary>
internal sealed partial class SettingsReader(NamedFile file, ProblemList problems)
{
    private const double Money = InputLimits.Money;

    private string text = "";

    /// <summary>Where to look for a name in the text, to give its line. The items of a list repeat their names.</summary>
    private int searchFrom;

    /// <summary>Whether the file is of a stored setup, whose finer rates are rounded and not refused.</summary>
    public bool IsStored { get; init; }

    /// <summary>Applies the file on top of these settings.</summary>
    public Settings Read(Settings defaults)
    {
        var settings = defaults with { Emissions = defaults.Emissions with { }, Gps = defaults.Gps with { } };
        try
        {
            text = TextEncoding.Decode(file.Content, TextEncoding.Detect(file.Content, defaults, file.Name, problems));
            using var json = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            Apply("the file", json.RootElement, Readers(settings));
            CheckConsistency(settings);
        }
        catch (JsonException error)
        {
            problems.Add(
                ProblemCode.BadJson,
                $"{file.Name}, line {error.LineNumber + 1}",
                $"this is not valid JSON, near character {error.BytePositionInLine + 1}");
        }
        catch (UnreadableFileException error)
        {
            problems.Add(error.Code, $"{file.Name}, line {error.Row}", error.Message);
        }
        catch (InvalidOperationException)
        {
            problems.Add(ProblemCode.BadJson, file.Name, "a \\u escape in it is only half a character");
        }

        return settings;
    }

    private Dictionary<string, Action<JsonProperty>> Readers(Settings settings) => new()
    {
        ["timeZone"] = Zone(name => settings.TimeZone = name),
        ["shiftStart"] = Text("a time such as 08:00", value =>
            TimeOnly.TryParseExact(value, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? () => settings.ShiftStart = time
                : null),
        ["rules"] = OneOf<RuleSet>(rules => settings.Rules = rules),
        ["shiftHours"] = Number(0.1, 48, value => settings.ShiftHours = value),
        ["intervalMinutes"] = Number(1, 240, value => settings.IntervalMinutes = (int)value, whole: true),
        ["speedKmh"] = Number(1, 150, value => settings.SpeedKmh = value),
        ["detourFactor"] = Number(1, 5, value => settings.DetourFactor = value),
        ["currency"] = OrNull(Text("a code or sign of up to 8 letters, such as CNY, 元 or €", name =>
            IsCurrency(name) ? () => settings.Currency = name : null)),
        ["haulPricePerTonne"] = Number(0, Money, value => settings.HaulPricePerTonne = value),
        ["marketFee"] = Rate(-Money, value => settings.MarketFee = value),
        ["minFee"] = Rate(-Money, value => settings.MinFee = value),
        ["maxFee"] = Rate(-Money, value => settings.MaxFee = value),
        ["maxHaulBonus"] = Rate(0, value => settings.MaxHaulBonus = value),
        ["maxDieselCharge"] = Rate(0, value => settings.MaxDieselCharge = value),
        ["maxCarrierLoss"] = OrNull(Number(0, 1, value => settings.MaxCarrierLoss = value)),
        ["pollutionValue"] = OrNull(Number(0, Money, value => settings.PollutionValue = value)),
        ["ratesVaryBy"] = OrNull(ListOf<RateDimension>(dimensions => settings.RatesVaryBy = dimensions)),
        ["tariffPeriod"] = OneOf<TariffPeriod>(period => settings.TariffPeriod = period),
        ["tariffNoticeDays"] = Number(0, 365, value => settings.TariffNoticeDays = (int)value, whole: true),
        ["maxSubsidy"] = OrNull(Number(0, 1e15, value => settings.MaxSubsidy = value)),
        ["surplusTolerance"] = Number(0, 1, value => settings.SurplusTolerance = value),
        ["greenTolerance"] = OrNull(Number(0, 1, value => settings.GreenTolerance = value)),
        ["marketFees"] = entry => settings.MarketFees = MarketFees(entry, settings.MarketFees),
        ["datum"] = Datum(datum => settings.Datum = datum),
        ["decimalMark"] = Text("\".\" or \",\"", mark => mark is "." or "," ? () => settings.DecimalMark = mark[0] : null),
        ["encoding"] = Text("a code page such as gbk, big5, shift_jis or windows-1252", name =>
            TextEncoding.Named(name) is null ? null : () => settings.Encoding = name),
        ["dateOrder"] = Text("dmy or mdy", order => order is "dmy" or "mdy" ? () => settings.DateOrder = order : null),
        ["skipBadRows"] = Flag(value => settings.SkipBadRows = value),
        ["carryOver"] = Flag(value => settings.CarryOver = value),
        ["language"] = Text("en or zh", name => name is "en" or "zh" ? () => settings.Language = name : null),
        ["breaks"] = entry => settings.Breaks = Breaks(entry),
        ["traffic"] = entry => settings.Traffic = Traffic(entry),
        ["overloadTolerance"] = Number(0, 1, value => settings.OverloadTolerance = value),
        ["demandTolerance"] = Number(0, 100, value => settings.DemandTolerance = value),
        ["paymentDays"] = Number(0, 365, value => settings.PaymentDays = (int)value, whole: true),
        ["batteryReserve"] = Number(0, 0.9, value => settings.BatteryReserve = value),
        ["pollutionPerKwh"] = Number(0, 1000, value => settings.PollutionPerKwh = value),
        ["co2PerKwh"] = Number(0, 10, value => settings.Co2PerKwh = value),
        ["steadyTours"] = OrNull(Flag(value => settings.SteadyTours = value)),
        ["gps"] = entry => Apply(entry.Name, entry.Value, Readers(settings.Gps)),
        ["emissions"] = entry => Apply(entry.Name, entry.Value, Readers(settings.Emissions)),
    };

    private Dictionary<string, Action<JsonProperty>> Readers(GpsSettings gps) => new()
    {
        ["datum"] = Datum(datum => gps.Datum = datum),
        ["columns"] = Text(
            TraceOptions.ColumnsExample, choice => ColumnMapping.Parse(choice, Columns.Trace) is null ? null : () => gps.Columns = choice),
        ["timeZone"] = Zone(name => gps.TimeZone = name),
        ["stopMetres"] = Number(5, 1000, value => gps.StopMetres = value),
        ["stopSeconds"] = Number(10, 3600, value => gps.StopSeconds = value),
        ["siteMetres"] = Number(10, 5000, value => gps.SiteMetres = value),
        ["longStopMinutes"] = Number(1, 1440, value => gps.LongStopMinutes = value),
        ["clusterStops"] = Number(2, 10_000, value => gps.ClusterStops = (int)value, whole: true),
        ["enoughTrips"] = Number(1, 1_000_000, value => gps.EnoughTrips = (int)value, whole: true),
    };

    private Dictionary<string, Action<JsonProperty>> Readers(EmissionModel model) => new()
    {
        ["fuelToAirRatio"] = Number(0, 100, value => model.FuelToAirRatio = value),
        ["heatingValue"] = Number(1, 200, value => model.HeatingValue = value),
        ["gramsPerLitre"] = Number(1, 2000, value => model.GramsPerLitre = value),
        ["engineFriction"] = Number(0, 10, value => model.EngineFriction = value),
        ["engineSpeed"] = Number(0, 200, value => model.EngineSpeed = value),
        ["engineDisplacement"] = Number(0, 100, value => model.EngineDisplacement = value),
        ["engineEfficiency"] = Number(0.01, 1, value => model.EngineEfficiency = value),
        ["drivetrainEfficiency"] = Number(0.01, 1, value => model.DrivetrainEfficiency = value),
        ["acceleration"] = Number(0, 10, value => model.Acceleration = value),
        ["gravity"] = Number(0, 20, value => model.Gravity = value),
        ["roadAngle"] = Number(0, 45, value => model.RoadAngle = value),
        ["dragCoefficient"] = Number(0, 5, value => model.DragCoefficient = value),
        ["rollingResistance"] = Number(0, 1, value => model.RollingResistance = value),
        ["airDensity"] = Number(0, 5, value => model.AirDensity = value),
        ["frontalArea"] = Number(0, 50, value => model.FrontalArea = value),
        ["co2PerLitre"] = Number(0, 10, value => model.Co2PerLitre = value),
    };

    private SortedDictionary<string, double> MarketFees(JsonProperty entry, IReadOnlyDictionary<string, double> defaults)
    {
        SortedDictionary<string, double> fees = new(defaults.ToDictionary(), StringComparer.Ordinal);
        foreach (var material in Entries(entry.Name, entry.Value))
        {
            Rate(-Money, value => fees[material.Name] = value)(material);
        }

        return fees;
    }

    private void CheckConsistency(Settings settings)
    {
        if (settings.MinFee > settings.MaxFee)
        {
            Reject("minFee", $"minFee is {settings.MinFee}, above maxFee of {settings.MaxFee}");
        }
        else if (settings.MarketFee < settings.MinFee || settings.MarketFee > settings.MaxFee)
        {
            Reject(
                settings.MarketFee < settings.MinFee ? "minFee" : "maxFee",
                $"marketFee is {settings.MarketFee}, so every designed fee from {settings.MinFee} to {settings.MaxFee} departs from it",
                ProblemCode.MarketFeeOutsideRange);
        }

        if (settings.Horizon() is < 1 or > InputLimits.Intervals)
        {
            Reject(
                "shiftHours", $"the shift has {settings.Horizon()} intervals, and must have 1 to {InputLimits.Intervals:N0}", ProblemCode.OverLimit);
        }

        CheckBreaks(settings);
    }

    private void Apply(string name, JsonElement json, Dictionary<string, Action<JsonProperty>> readers)
    {
        foreach (var entry in Entries(name, json))
        {
            if (readers.TryGetValue(entry.Name, out var read))
            {
                read(entry);
            }
            else
            {
                var hint = SettingHints.For(entry.Name, readers.Keys);
                Reject(entry.Name, $"the setting {InputText.Quote(entry.Name)} is unknown; {hint}", ProblemCode.UnknownSetting);
            }
        }
    }

    private List<JsonProperty> Entries(string name, JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            Reject(name, $"{name} must be an object of names and values, in braces");
            return [];
        }

        var entries = json.EnumerateObject().ToList();
        foreach (var duplicates in entries.GroupBy(entry => entry.Name).Where(group => group.Count() > 1))
        {
            Reject(duplicates.Key, $"'{duplicates.Key}' is set twice");
        }

        return entries;
    }

    private void Reject(JsonProperty entry, string expected) =>
        Reject(entry.Name, $"{entry.Name} is {entry.Value.GetRawText()}, and must be {expected}");

    private void Reject(string name, string cause, ProblemCode? code = null) =>
        RejectAt(text.IndexOf($"\"{name}\"", searchFrom, StringComparison.Ordinal), cause, code);

    private void RejectAt(int at, string cause, ProblemCode? code = null)
    {
        var hasLine = at >= 0 && InputFiles.NameEquals(file.Name, "settings.json");
        problems.Add(code ?? ProblemCode.BadSetting, hasLine ? $"{file.Name}, line {text.AsSpan(0, at).Count('\n') + 1}" : file.Name, cause);
    }
}
