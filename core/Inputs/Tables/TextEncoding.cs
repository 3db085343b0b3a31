using System.Buffers;
using System.Text;
using System.Text.Unicode;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Detects UTF-8, UTF-16 or GBK by fixed rules, since statistical detection fails on a table of numbers with only a few names.</summary>
internal static class TextEncoding
{
    public static Encoding Gbk { get; } = CodePagesEncodingProvider.Instance.GetEncoding("GB18030")!;

    /// <param name="start">The file, or its first part.</param>
    public static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,

        // In UTF-16, ASCII separators and digits have a zero byte. Whether it is at odd or even offsets gives the byte order.
        _ when Zeros(start, 1) > start.Length / 8 => Encoding.Unicode,
        _ when Zeros(start, 0) > start.Length / 8 => Encoding.BigEndianUnicode,
        _ => !IsMostlyUtf8(start) && LooksChinese(start) ? Gbk : Encoding.UTF8,
    };

    public static string Decode(ReadOnlySpan<byte> content, Encoding encoding)
    {
        // Old Windows programs end a file with Ctrl-Z.
        var text = encoding.GetString(content).TrimStart('\uFEFF').TrimEnd('\u001A');
        var garbled = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return garbled < 0
            ? text
            : throw new UnreadableFileException(
                ProblemCode.UnknownEncoding, text.AsSpan(0, garbled).Count('\n') + 1, "the text is not UTF-8, UTF-16 or GBK, or is damaged here");
    }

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

    /// <summary>
    /// Most byte pairs are valid GBK, so this asks for common characters, which have both bytes high. A Latin-1 accented letter followed by
    /// an ASCII one does not pass.
    /// </summary>
    private static bool LooksChinese(ReadOnlySpan<byte> start)
    {
        var (pairs, common) = (0, 0);
        for (var at = 0; at + 1 < start.Length; at++)
        {
            if (start[at] >= 0x80)
            {
                (pairs, common) = (pairs + 1, common + (start[at] is >= 0xA1 and <= 0xF7 && start[at + 1] >= 0xA1 ? 1 : 0));
                at++;
            }
        }

        return pairs > 0 && common >= 0.8 * pairs;
    }
}
