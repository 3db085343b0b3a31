using System.Buffers;
using System.Text;
using System.Text.Unicode;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Finds a text file's encoding. Unicode tells itself apart by its bytes, and a code page is stated or guessed.</summary>
internal static class TextEncoding
{
    /// <summary>Null for a name that .NET does not know.</summary>
    public static Encoding? Named(string? name) => name?.Trim().ToLowerInvariant() switch
    {
        null or "" => null,
        "utf8" or "utf-8" => Encoding.UTF8,
        "gbk" or "gb2312" or "cp936" => CodePageGuess.Gbk,
        "sjis" or "shiftjis" or "cp932" => Named("shift_jis"),
        "latin1" or "iso-8859-1" or "cp1252" => Named("windows-1252"),
        "cp950" => Named("big5"),
        var other => CodePagesEncodingProvider.Instance.GetEncoding(other),
    };

    /// <summary>A code page that nobody stated gets a warning, since it is a guess.</summary>
    /// <param name="start">The file, or its first part.</param>
    public static Encoding Detect(ReadOnlySpan<byte> start, Settings settings, string fileName, ProblemList problems)
    {
        if (Unicode(start) is { } unicode)
        {
            return unicode;
        }

        if (Named(settings.Encoding) is { } stated)
        {
            return stated;
        }

        if (Ascii.IsValid(start) || CodePageGuess.Of(start, settings.TimeZone) is not var (name, encoding))
        {
            return Encoding.UTF8;
        }

        var text = encoding.GetString(start);
        var example = text[text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F')..].Split([',', ';', '\t', '\r', '\n', '<'], 2)[0];
        problems.Add(ProblemCode.GuessedEncoding, fileName, $"it is not UTF-8, and is read as {name}, which gives {InputText.Quote(example)}");
        return encoding;
    }

    public static string Decode(ReadOnlySpan<byte> content, Encoding encoding)
    {
        // Old Windows programs end a file with Ctrl-Z.
        var text = encoding.GetString(content).TrimStart('\uFEFF').TrimEnd('\u001A');
        var garbled = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return garbled < 0
            ? text
            : throw new UnreadableFileException(
                ProblemCode.UnknownEncoding, text.AsSpan(0, garbled).Count('\n') + 1, "the text is in an unknown encoding, or is damaged here");
    }

    /// <summary>Null for a code page, and for ASCII, which fits any.</summary>
    private static Encoding? Unicode(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,

        // In UTF-16, ASCII separators and digits have a zero byte. Whether it is at odd or even offsets gives the byte order.
        _ when Zeros(start, 1) > start.Length / 8 => Encoding.Unicode,
        _ when Zeros(start, 0) > start.Length / 8 => Encoding.BigEndianUnicode,
        _ => !Ascii.IsValid(start) && IsMostlyUtf8(start) ? Encoding.UTF8 : null,
    };

    /// <summary>
    /// Tolerates a few bad bytes, so that damaged UTF-8 is reported as damaged and not read as GBK. In real GBK, about every other
    /// character is invalid UTF-8.
    /// </summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> start)
    {
        var (good, bad) = (0, 0);
        for (start = Utf8.IsValid(start) ? [] : start; !start.IsEmpty;)
        {
            var isGood = Rune.DecodeFromUtf8(start, out _, out var length) == OperationStatus.Done;
            (good, bad) = (good + (isGood && length > 1 ? 1 : 0), bad + (isGood ? 0 : 1));
            start = start[length..];
        }

        return good >= 2 * bad;
    }

    private static int Zeros(ReadOnlySpan<byte> start, int parity)
    {
        var zeros = 0;
        for (var at = start.Contains((byte)0) ? parity : start.Length; at < start.Length; at += 2)
        {
            zeros += start[at] == 0 ? 1 : 0;
        }

        return zeros;
    }
}
