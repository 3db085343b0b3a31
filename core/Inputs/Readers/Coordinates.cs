using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads the <c>lat</c> and <c>lon</c> columns of a sites table or a trace.</summary>
internal static partial class Coordinates
{
    /// <summary>Parses wgs84 or gcj02. Null for any other name.</summary>
    public static Datum? DatumNamed(string name) => InputText.Key(name) switch { "wgs84" => Datum.Wgs84, "gcj02" => Datum.Gcj02, _ => null };

    /// <summary>The datum that the file or the user names; null if neither does.</summary>
    public static Datum? DatumOf(Table table, Datum? stated)
    {
        var remarks = table.RemarksOn("lat").Concat(table.RemarksOn("lon")).Select(InputText.Key).ToList();
        var named = remarks.Select(DatumIn).Append(stated).OfType<Datum>().Distinct().ToList();
        if (remarks.Exists(OtherDatum().IsMatch) || named.Count > 1)
        {
            table.Problems.Add(ProblemCode.UnknownUnit, table.Sheet.PlaceOf(table.Sheet.Header),
                $"the header's datum is not {(stated is null ? "one of WGS-84 and GCJ-02" : $"the {stated} that was set".ToLowerInvariant())}");
        }

        return stated ?? named.Cast<Datum?>().FirstOrDefault();
    }

    /// <summary>The datum that a key mentions, if it is one that can be read. CGCS2000 is within centimetres of WGS-84.</summary>
    public static Datum? DatumIn(string key) => Gcj02Words().IsMatch(key) ? Datum.Gcj02 : Wgs84Words().IsMatch(key) ? Datum.Wgs84 : null;

    /// <summary>The row's position, converted to WGS-84. If it is missing or invalid, rejects the row and returns null.</summary>
    /// <param name="perDegree">How many of the cells' units make a degree.</param>
    public static GeoPoint? Read(Row row, Datum datum, double perDegree = 1)
    {
        // A latitude of up to 180 may be a swapped longitude, so it passes here and gets its own message below.
        var most = 180 * perDegree;
        var (north, east) = (row.RequiredNumber("lat", -most, most, "from -90 to 90"), row.RequiredNumber("lon", -most, most));
        if ((north / perDegree, east / perDegree) is not ({ } latitude, { } longitude))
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

    [GeneratedRegex("gcj|amap(?!s)|gaode|tencent|高德|火星|腾讯|国测局")]
    private static partial Regex Gcj02Words();

    [GeneratedRegex("wgs|cgcs|epsg4326")]
    private static partial Regex Wgs84Words();

    [GeneratedRegex("bd09|^bdl|baidu|百度|北京54|西安80|beijing54|xian80|nad27|osgb|ed50|twd67|tokyodatum|radians?$|ddmm|度分")]
    private static partial Regex OtherDatum();
}
