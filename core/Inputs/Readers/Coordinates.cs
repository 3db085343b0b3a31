using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads the <c>lat</c> and <c>lon</c> columns of a sites table or a trace.</summary>
internal static class Coordinates
{
    /// <summary>Parses wgs84 or gcj02. Null for any other name.</summary>
    public static Datum? DatumNamed(string name) => InputText.Key(name) switch { "wgs84" => Datum.Wgs84, "gcj02" => Datum.Gcj02, _ => null };

    /// <summary>The datum that the header or the user names; null if neither does.</summary>
    public static Datum? DatumOf(Table table, Datum? stated)
    {
        var header = table.Header["lat"] is { } field ? InputText.Key(table.Header.Line.Cells[field.Index]) : "";
        var fromHeader = Mentions("gcj", "高德", "火星") ? Datum.Gcj02 : Mentions("wgs") ? Datum.Wgs84 : (Datum?)null;
        if (Mentions("bd09", "百度") || (fromHeader ?? stated) != (stated ?? fromHeader))
        {
            table.Problems.Add(ProblemCode.UnknownUnit, table.Sheet.PlaceOf(table.Header.Line),
                $"the header's datum is not {(stated is null ? "WGS-84 or GCJ-02" : $"the {stated} that was set".ToLowerInvariant())}");
        }

        return stated ?? fromHeader;

        bool Mentions(params string[] words) => words.Any(word => header.Contains(word, StringComparison.Ordinal));
    }

    /// <summary>The row's position, converted to WGS-84. If it is missing or invalid, rejects the row and returns null.</summary>
    public static GeoPoint? Read(Row row, Datum datum)
    {
        if ((row.RequiredNumber("lat", -180, 180), row.RequiredNumber("lon", -180, 180)) is not ({ } latitude, { } longitude))
        {
            return null;
        }

        if (Math.Abs(latitude) > 90)
        {
            var isSwapped = Math.Abs(longitude) <= 90;
            row.Reject(
                isSwapped ? ProblemCode.SwappedCoordinates : ProblemCode.OutOfRange,
                $"lat is {latitude}, and must be from -90 to 90{(isSwapped ? ", so lat and lon look swapped" : "")}");
            return null;
        }

        return datum == Datum.Gcj02 ? Gcj02.ToWgs84(new GeoPoint(latitude, longitude)) : new GeoPoint(latitude, longitude);
    }
}
