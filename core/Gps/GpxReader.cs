using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>
/// Reads the track points of GPX 1.0 or 1.1, and takes a track's name as its truck. It streams the XML itself, since GPX libraries hold a
/// whole track in memory.
/// </summary>
internal sealed partial class GpxReader(string name, Datum? datum, Traces traces)
{
    /// <summary>The code page that an XML declaration names. Null for Unicode, which files often claim wrongly and bytes show anyway.</summary>
    public static string? DeclaredCodePage(ReadOnlySpan<byte> start) =>
        Declaration().Match(Encoding.Latin1.GetString(start[..Math.Min(start.Length, 200)])) is { Success: true, Groups: [_, { Value: var name }] }
        && !name.StartsWith("utf", StringComparison.OrdinalIgnoreCase) && TextEncoding.Named(name) is not null
            ? name
            : null;

    public void Read(TextReader file)
    {
        try
        {
            using var xml = XmlReader.Create(file, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, IgnoreWhitespace = true });
            var (truck, isInTrack) = (Path.GetFileNameWithoutExtension(name), false);
            while (!xml.EOF)
            {
                var (element, line) = (xml.NodeType == XmlNodeType.Element ? xml.LocalName : "", ((IXmlLineInfo)xml).LineNumber);
                if (element == "trkpt")
                {
                    AddPoint(truck, (XElement)XNode.ReadFrom(xml), line);
                }
                else if (element == "name" && xml.Depth == 2 && isInTrack)
                {
                    truck = xml.ReadElementContentAsString().Trim() is { Length: > 0 } given ? given : truck;
                }
                else
                {
                    (truck, isInTrack) = xml.Depth == 1 ? (Path.GetFileNameWithoutExtension(name), element == "trk") : (truck, isInTrack);
                    xml.Read();
                }
            }
        }
        catch (XmlException error)
        {
            throw new UnreadableFileException(ProblemCode.DamagedFile, error.LineNumber, "the GPX is cut short or is not well formed");
        }
    }

    private static double? Degrees(XElement point, string name, double most) =>
        double.TryParse(point.Attribute(name)?.Value, CultureInfo.InvariantCulture, out var degrees) && Math.Abs(degrees) <= most ? degrees : null;

    private void AddPoint(string truck, XElement point, int line)
    {
        var text = Child("time");
        if (truck.Contains('\uFFFD', StringComparison.Ordinal))
        {
            throw new UnreadableFileException(ProblemCode.UnknownEncoding, line, "the track's name is in an unknown encoding");
        }

        if (Child("fix") == "none" || (double.TryParse(Child("hdop"), CultureInfo.InvariantCulture, out var hdop) && hdop > FixQuality.MaxHdop))
        {
            traces.MarkedBad++;
            return;
        }

        var hasTime = DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            && time.Year is >= InputLimits.FirstTypedYear and <= InputLimits.LastTypedYear && text.Contains('T', StringComparison.Ordinal);
        if (hasTime && (Degrees(point, "lat", 90), Degrees(point, "lon", 180)) is ({ } latitude, { } longitude))
        {
            traces.Add(truck, null, time, datum == Datum.Gcj02 ? Gcj02.ToWgs84(new(latitude, longitude)) : new GeoPoint(latitude, longitude));
        }
        else
        {
            traces.SkippedRows++;
            traces.Skipped.Add(
                hasTime ? ProblemCode.BadNumber : ProblemCode.BadTime,
                $"{name}, row {line}",
                $"the point has no valid {(hasTime ? "lat and lon" : "time")}");
        }

        string? Child(string element) => point.Elements().FirstOrDefault(child => child.Name.LocalName == element)?.Value;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding=["']([^"']+)""")]
    private static partial Regex Declaration();
}
