using System.Text;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// Guesses among GBK, Windows-1252, Big5 and Shift-JIS, by the share of a file's characters that are common ones in each. Statistical
/// detectors need running text, and fail on a table of numbers with only a few names.
/// </summary>
internal static class CodePageGuess
{
    private const double Common = 1, Rare = 0.6, Unlikely = 0;

    /// <summary>A mean below this is some other code page.</summary>
    private const double MinScore = 0.5;

    private const int MaxCharacters = 20_000;

    private static readonly string[] Big5Zones = ["Asia/Taipei", "Asia/Hong_Kong", "Asia/Macau"];

    /// <returns>How many bytes the character at this offset takes, and how common it is. Null if it is not valid.</returns>
    private delegate (int Length, double Weight)? Reader(ReadOnlySpan<byte> text, int at);

    /// <summary>GB18030, which holds all of GBK.</summary>
    public static Encoding Gbk { get; } = CodePage(54936);

    /// <param name="timeZone">Decides between GBK and Big5 where a few names are common characters in both.</param>
    public static (string Name, Encoding Encoding)? Of(ReadOnlySpan<byte> text, string timeZone)
    {
        // On a tie the earlier one wins.
        (string Name, Encoding Encoding, double Score)[] candidates =
        [
            ("GBK", Gbk, Score(text, ReadGbk) - (Big5Zones.Contains(timeZone) ? 0.01 : 0)),
            ("Windows-1252", CodePage(1252), Score(text, ReadWestern)),
            ("Big5", CodePage(950), Score(text, ReadBig5)),
            ("Shift-JIS", CodePage(932), Score(text, ReadShiftJis)),
        ];
        return candidates.MaxBy(candidate => candidate.Score) is { Score: >= MinScore } best ? (best.Name, best.Encoding) : null;
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>An invalid character counts heavily against a code page. It does not rule it out, so that damage is reported as such.</summary>
    private static double Score(ReadOnlySpan<byte> text, Reader read)
    {
        var (count, sum) = (0, 0.0);
        for (var at = 0; at < text.Length && count < MaxCharacters; at++)
        {
            if (text[at] >= 0x80)
            {
                var (length, weight) = read(text, at) ?? (1, -3 * Common);
                (count, sum, at) = (count + 1, sum + weight, at + length - 1);
            }
        }

        return sum / count;
    }

    private static int ByteAt(ReadOnlySpan<byte> text, int at) => at >= 0 && at < text.Length ? text[at] : 0;

    private static (int, double)? ReadGbk(ReadOnlySpan<byte> text, int at) => (text[at], ByteAt(text, at + 1)) switch
    {
        (0x80 or 0xFF, _) or (_, 0x7F or 0xFF) => null,
        (0xA1 or 0xA3 or (>= 0xB0 and <= 0xD7), >= 0xA1) => (2, Common),
        (0xA2 or (>= 0xD8 and <= 0xF7), >= 0xA1) => (2, Rare),
        (_, >= 0x40) => (2, Unlikely),
        (_, >= '0' and <= '9') when ByteAt(text, at + 2) > 0x80 => (4, Unlikely),
        _ => null,
    };

    private static (int, double)? ReadBig5(ReadOnlySpan<byte> text, int at) => (text[at], ByteAt(text, at + 1)) switch
    {
        ( < 0xA1 or > 0xF9, _) or (_, < 0x40 or (> 0x7E and < 0xA1) or 0xFF) => null,
        ( <= 0xC5, _) or (0xC6, <= 0x7E) => (2, Common),
        ( >= 0xC9, _) => (2, Rare / 2),
        _ => (2, Unlikely),
    };

    private static (int, double)? ReadShiftJis(ReadOnlySpan<byte> text, int at) => (text[at], ByteAt(text, at + 1)) switch
    {
        // Half-width katakana, which Chinese text also passes for.
        ( >= 0xA1 and <= 0xDF, _) => (1, Rare / 2),
        (0x80 or 0xA0 or > 0xFC, _) or (_, < 0x40 or 0x7F or > 0xFC) => null,
        ( <= 0x83 or (>= 0x88 and <= 0x98), _) => (2, Common),
        ( >= 0x99 and <= 0xEA, _) => (2, Rare / 2),
        _ => (2, Unlikely),
    };

    /// <summary>In a Western language, accented letters come singly or in pairs beside plain ones, and signs such as € stand alone.</summary>
    private static (int, double)? ReadWestern(ReadOnlySpan<byte> text, int at)
    {
        var run = text[at..].IndexOfAnyInRange((byte)0, (byte)0x7F) is >= 0 and var end ? text.Slice(at, end) : text[at..];
        var isInWord = char.IsAsciiLetter((char)ByteAt(text, at - 1)) || char.IsAsciiLetter((char)ByteAt(text, at + run.Length));
        return run.IndexOfAny<byte>([0x81, 0x8D, 0x8F, 0x90, 0x9D]) >= 0 ? null : (run.Length, run switch
        {
            [>= 0xC0 or 0x8A or 0x8E or 0x9A or 0x9C or 0x9E] => Common,
            [>= 0xC0, >= 0xC0] when isInWord => Common,
            [0x92 or 0x96 or 0x97 or 0xA0 or 0xB0] => Common,
            [0x80 or 0x85 or 0x91 or 0x93 or 0x94 or 0xA3 or 0xAA or 0xB2 or 0xB3 or 0xB7 or 0xBA] => 0.9 * Common,
            _ => Unlikely,
        });
    }
}
