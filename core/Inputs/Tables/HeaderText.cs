using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>The text of one header cell, split at its brackets. Each part is in the form of <see cref="InputText.Key"/>.</summary>
/// <param name="FullKey">All of it: <c>weightkg</c> for "Weight (kg)".</param>
/// <param name="Key">The text outside any brackets: <c>weight</c>.</param>
/// <param name="Bracketed">The text in the first brackets: <c>kg</c>.</param>
internal sealed partial record HeaderText(string FullKey, string Key, string Bracketed)
{
    /// <summary>The text in any further brackets.</summary>
    public IReadOnlyList<string> MoreBracketed { get; private init; } = [];

    public static HeaderText Of(string cell)
    {
        var plain = InputText.Normalize(cell);
        var bracketed = Brackets().Matches(plain).Select(match => InputText.Key(match.Value)).Where(key => key.Length > 0).ToList();
        return new HeaderText(InputText.Key(plain), InputText.Key(Brackets().Replace(plain, "")), bracketed.FirstOrDefault(""))
        {
            MoreBracketed = [.. bracketed.Skip(1)],
        };
    }

    [GeneratedRegex(@"[(\[【][^)\]】]*[)\]】]")]
    private static partial Regex Brackets();
}
