using System.Text.RegularExpressions;
using CsvHelper;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Splits delimited text into lines of trimmed cells.</summary>
internal static partial class CsvLines
{
    public const string Separators = ",;\t|";

    private const int MaxColumns = 5 * InputLimits.Sites;

    /// <summary>
    /// One candidate reading for each separator. The caller picks the one with the best header, since counting separators would be misled
    /// by decimal commas.
    /// </summary>
    public static IEnumerable<Grid> Grids(string text)
    {
        // The mark for seconds of arc is no stray quote, and its cell gets a better message than that.
        text = text.Contains('°', StringComparison.Ordinal) ? ArcSeconds().Replace(text, "″") : text;

        // Exports write ="0012" so that a spreadsheet keeps the zeros.
        text = text.Contains("=\"", StringComparison.Ordinal) ? TextFormula().Replace(text, "\"${text}\"") : text;
        return
        [
            .. Separators.Select(separator => new Grid("", separator, Lines(() => CsvReader.FromText(text, Options(separator))))),
            .. text.Contains('，', StringComparison.Ordinal)
                ? [new Grid("", ',', Lines(() => CsvReader.FromText(text.Replace('，', ','), Options(','))))]
                : Array.Empty<Grid>(),
        ];
    }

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
            if (reader.Current.FieldCount > MaxColumns)
            {
                throw new UnreadableFileException(ProblemCode.OverLimit, (int)reader.LineNumber, $"it has over {MaxColumns:N0} columns");
            }

            var line = new Line((int)reader.LineNumber, Array.ConvertAll(reader.Current.ToArray(), InputText.Trim));
            if (line.Width > 0)
            {
                yield return line;
            }
        }
    }

    [GeneratedRegex("""(?<=° ?[0-9]{1,2} ?['′’] ?[0-9.]{1,8})"(?!")""")]
    private static partial Regex ArcSeconds();

    [GeneratedRegex(@"(?m)(?<=^|[,;\t|])(?:=""(?<text>[^""\r\n]*)""|""=""{2}(?<text>[^""\r\n]*)""{3})(?=[,;\t|\r\n]|$)")]
    private static partial Regex TextFormula();
}
