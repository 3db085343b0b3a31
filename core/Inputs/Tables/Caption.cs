using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>The text of one header cell, split at its brackets. Each part is in the form of <see cref="Words.Key"/>.</summary>
/// <param name="Whole">All of it: <c>weightkg</c> for "Weight (kg)".</param>
/// <param name="Key">The text outside any brackets: <c>weight</c>.</param>
/// <param name="Remark">The text in the first brackets: <c>kg</c>.</param>
internal sealed partial record Caption(string Whole, string Key, string Remark)
{
    public static Caption Of(string cell)
    {
        var plain = Words.Plain(cell);
        return new Caption(Words.Key(plain), Words.Key(Brackets().Replace(plain, "")), Words.Key(Brackets().Match(plain).Value));
    }

    [GeneratedRegex(@"[(\[【][^)\]】]*[)\]】]")]
    private static partial Regex Brackets();
}
