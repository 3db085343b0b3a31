using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>What a command line or a request says about its traces. Each overrides the scenario's setting, and is null if it was not given.</summary>
/// <param name="Day">The service day, for a trace that has only times of day.</param>
internal sealed record TraceOptions(
    string? Datum = null, string? Columns = null, string? TimeZone = null, string? DateOrder = null, DateOnly? Day = null)
{
    public const string ColumnsExample = "a list such as truck=1,time=2,lat=5,lon=6";

    public Settings ApplyTo(Settings settings) => settings with
    {
        DateOrder = DateOrder is null or "dmy" or "mdy"
            ? DateOrder ?? settings.DateOrder
            : throw Refusal("the date order", DateOrder, "dmy or mdy"),
        Gps = settings.Gps with
        {
            Datum = Datum is null ? settings.Gps.Datum : Coordinates.DatumNamed(Datum) ?? throw Refusal("datum", Datum, "wgs84 or gcj02"),
            Columns = Columns is null ? settings.Gps.Columns
                : ColumnMapping.Parse(Columns, Inputs.Readers.Columns.Trace) is not null ? Columns
                : throw Refusal("columns", Columns, ColumnsExample),
            TimeZone = TimeZone is null ? settings.Gps.TimeZone
                : TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out _) ? TimeZone
                : throw Refusal("the time zone", TimeZone, "one such as Asia/Shanghai"),
        },
    };

    private static BadInputException Refusal(string what, string given, string expected) =>
        new($"{what} is {InputText.Quote(given)}, and must be {expected}");
}
