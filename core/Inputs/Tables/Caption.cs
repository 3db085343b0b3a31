using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>One cell of a header, in keys.</summary>
/// <param name="Key">What stands outside any brackets.</param>
/// <param name="Remark">What stands in the first brackets.</param>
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
