using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Translates a printed page's titles, and gives them their units.</summary>
/// <param name="Currency">Null if the scenario names none. Money then has no unit.</param>
internal sealed record Units(Localizer Words, string? Currency)
{
    /// <summary>What the figures in a page's sentences are in.</summary>
    public string Explanation => (Currency is null ? "" : Words.Translate("Money is in {0}.", Currency) + " ")
        + Words.Translate("Pollution is in L eq: litres of diesel, or whatever pollutes as much.");

    public string MoneyTitle(string english, params object?[] values) => WithUnit(Words.Translate(english, values), Currency);

    public string PollutionTitle(string english) => WithUnit(Words.Translate(english), Words.Translate("L eq"));

    private string WithUnit(string title, string? unit) => unit is null ? title : Words.Translate("{0}, {1}", title, unit);
}
