using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting;

/// <summary>The day in a few sentences, for the terminal and the top of the report.</summary>
internal static class Synopsis
{
    private const int MostNotes = 10;

    public static string Of(CheckedDay day) => string.Join('\n', Sentences(day));

    public static string Of(PlanFigures figures) =>
        $"Profit {figures.Profit:N2}, pollution {figures.Pollution:N2}, fees {figures.Fees:N2}, subsidy {figures.Subsidy:N2}; {Trucks(figures)}.";

    public static IEnumerable<string> Sentences(CheckedDay day)
    {
        var (dispatch, figures) = (day.Dispatch, day.Dispatch.Figures);
        if (day.Design is { } design)
        {
            var (before, after) = (design.Baseline.Figures, design.Response.Figures);
            yield return design.Chosen.Response.PlanId != design.Chosen.Baseline.PlanId
                ? $"The scheme lowers pollution by {design.ReductionPercent:0.0}%, from {before.Pollution:N0} to {after.Pollution:N0}, " +
                    $"for a subsidy of {after.Subsidy:N0}."
                : $"No scheme was shown to pollute less than the market fee's {before.Pollution:N0}, so the market fee stays.";
            yield return $"Plans within 0.1% of the carrier's best profit pollute {design.Chosen.PollutionRange.Least:N0} to " +
                $"{design.Chosen.PollutionRange.Most:N0}. No plan can pollute less than {Math.Floor(design.PollutionBound):N0}.";
        }

        if (day.FallbackReason is { } reason)
        {
            yield return $"No new scheme was set, so the orders follow the one in force: {reason}.";
        }

        yield return $"The orders haul {figures.TonnesHauled:#,0.#} t with {Trucks(figures)}, and pollute {figures.Pollution:N0}.";
        if (day.Design is { GreenGainPercent: > 0 } green)
        {
            yield return $"Choosing clean orders saves a further {green.GreenGainPercent:0.0}%, and costs the carrier {green.CarrierGain:N0}.";
        }

        yield return $"The orders earn {figures.Profit:N0}. No plan can earn more than {Math.Ceiling(dispatch.ProfitBound):N0}" +
            (dispatch.GapPercent is { } gap ? $", a gap of {gap:0.00}%." : ".");
        if (day.Roads.Source == RoadSource.Coordinates)
        {
            yield return $"Distances are estimates: straight lines between coordinates, times {day.Scenario.Settings.DetourFactor}.";
        }

        if (day.Roads.Source is RoadSource.Osrm or RoadSource.Amap)
        {
            yield return $"Distances and driving times are from {(day.Roads.Source == RoadSource.Osrm ? "OSRM" : "AMap")}.";
        }

        var notes = day.Roads.Notes.Concat(day.Scenario.Notes).ToList();
        foreach (var note in notes.Take(MostNotes).Concat(notes.Count > MostNotes ? [$"summary.json has {notes.Count - MostNotes} more notes."] : []))
        {
            yield return note;
        }

        if (day.Unserved.Count > 0)
        {
            yield return $"{day.Unserved.Sum(row => row.Tonnes):#,0.###} t of demand is not met. See unserved.csv for where and why.";
        }
    }

    private static string Trucks(PlanFigures figures) => figures.Trucks.Where(fleet => fleet.Value > 0).ToList() switch
    {
        [] => "no trucks",
        var used => $"{used.Sum(fleet => fleet.Value)} {(used is [{ Value: 1 }] ? "truck" : "trucks")} " +
            $"({string.Join(", ", used.Select(fleet => $"{fleet.Value} {fleet.Key}"))})",
    };
}
