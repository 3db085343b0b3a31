using CsvHelper;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

internal static class CsvLines
{
    public const string Separators = ",;\t|";

    private const int MostColumns = 5 * InputLimits.Sites;

    /// <summary>The text under each separator. The header shows which is right; counting them would be misled by decimal commas.</summary>
    public static IEnumerable<Grid> Grids(string text) =>
    [
        .. Separators.Select(separator => new Grid("", separator, Lines(() => CsvReader.FromText(text, Options(separator))))),
        .. text.Contains('，', StringComparison.Ordinal)
            ? [new Grid("", ',', Lines(() => CsvReader.FromText(text.Replace('，', ','), Options(','))))]
            : Array.Empty<Grid>(),
    ];

    public static CsvReaderOptions Options(char separator) => new()
    {
        Separator = separator,
        HasHeader = false,
        TrimWhitespace = true,
        WhitespaceCharacters = separator == '\t' ? " " : " \t",
        TrackLineNumbers = true,
        OnMalformedRecord = record =>
            throw new UnreadableFileException(ProblemCode.DamagedFile, (int)record.LineNumber, "a quote is out of place or never closed"),
    };

    public static IEnumerable<Line> Lines(Func<CsvReader> open)
    {
        using var reader = open();
        while (reader.Read())
        {
            if (reader.Current.FieldCount > MostColumns)
            {
                throw new UnreadableFileException(ProblemCode.OverLimit, (int)reader.LineNumber, $"it has over {MostColumns:N0} columns");
            }

            var line = new Line((int)reader.LineNumber, Array.ConvertAll(reader.Current.ToArray(), Words.Trim));
            if (line.Width > 0)
            {
                yield return line;
            }
        }
    }
}
