using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Warns of rules that a real day has and the scenario leaves out. A study may do so on purpose, so only <c>cw check</c> asks.</summary>
internal static class RealismChecks
{
    private const int MaxMinutesWithoutBreak = 360;

    /// <param name="fleetsFile">The name of the fleets table, for messages.</param>
    public static void Check(Scenario day, string fleetsFile, ProblemList problems)
    {
        if (day.Settings.Rules == RuleSet.Paper)
        {
            return;
        }

        if (day.Settings.Breaks.Count == 0 && day.Settings.ShiftMinutes() > MaxMinutesWithoutBreak)
        {
            problems.Add(ProblemCode.NoBreak, "settings.json", $"the shift is {day.Settings.ShiftHours} hours long, and its drivers have no break");
        }

        foreach (var fleet in day.Fleets.Where(fleet => fleet is { Power: Power.Electric, BatteryKwh: null }))
        {
            problems.Add(ProblemCode.NoBattery, fleetsFile, $"the electric fleet {InputText.Quote(fleet.Id)} has no battery, so it never runs flat");
        }
    }
}
