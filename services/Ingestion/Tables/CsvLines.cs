using System.Text;
using CsvHelper;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Tables;

internal static class CsvLines
{
    private static readonly CsvReaderOptions Options = new()
    {
        Separator = ',',
        HasHeader = false,
        TrimWhitespace = true,
        TrackLineNumbers = true,
        OnMalformedRecord = record => throw new UnreadableFileException((int)record.LineNumber, "a quote is out of place or never closed"),
    };

    public static IEnumerable<Line> Read(NamedFile file)
    {
        using var reader = CsvReader.FromText(Decode(file), Options);
        while (reader.Read())
        {
            yield return new Line((int)reader.LineNumber, Array.ConvertAll(reader.Current.ToArray(), cell => cell.Trim()));
        }
    }

    /// <summary>UTF-8, or the encoding that a byte-order mark names.</summary>
    public static string Decode(NamedFile file)
    {
        using var reader = new StreamReader(new MemoryStream(file.Content), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd();
        var garbled = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return garbled < 0
            ? text
            : throw new UnreadableFileException(text.AsSpan(0, garbled).Count('\n') + 1, "the text is not UTF-8; save the file as UTF-8");
    }
}
