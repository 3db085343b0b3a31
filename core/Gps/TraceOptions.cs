using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

internal static class TraceOptions
{
    /// <summary>Overrides the settings with the datum and columns given on a command line or in a request.</summary>
    public static GpsSettings Adjust(GpsSettings settings, string? datum, string? columns) => settings with
    {
        Datum = datum is null ? settings.Datum
            : Coordinates.DatumNamed(datum) ?? throw new BadInputException($"datum is {InputText.Quote(datum)}, and must be wgs84 or gcj02"),
        Columns = columns is null ? settings.Columns
            : ColumnMapping.Parse(columns) is not null ? columns
            : throw new BadInputException($"columns is {InputText.Quote(columns)}, and must be {ColumnMapping.Example}"),
    };
}
