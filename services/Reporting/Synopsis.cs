using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting;

/// <summary>The day in a few sentences, for the terminal and the top of the report.</summary>
internal static class Synopsis
{
    private const int MaxListed = 10;

    /// <summary>Rounding up to full loads adds less than this share on an ordinary day.</summary>
    private const double NotableSurplus = 0.1;

    public static string Of(CheckedDay day) => string.Join('\n', Sentences(day));

    public static string Of(PlanFigures figures) =>
        $"Profit {figures.Profit:N2}, pollution {figures.Pollution:N2}, fees {figures.Fees:N2}, subsidy {figures.Subsidy:N2}; {Trucks(figures)}." +
        (figures.Kwh > 0 ? $" They use {figures.Kwh:N2} kWh." : "") +
        string.Concat(CarrierShare.Of(figures).Select(share =>
            $"\n{share.NameOr("No carrier")}: profit {share.Profit:N2}, pollution {share.Pollution:N2}, fees {share.Fees:N2}, " +
            $"subsidy {share.Subsidy:N2}."));

    public static IEnumerable<string> Sentences(CheckedDay day)
    {
        var (dispatch, figures) = (day.Dispatch, day.Dispatch.Figures);
        if (day.Proposal is not null)
        {
            yield return "A new scheme is proposed. The orders follow the one in force until it is approved.";
        }

        foreach (var sentence in (day.Proposal ?? day).Design is { } design
            ? SchemeSentences(day.Proposal ?? day, design, isProposed: day.Proposal is not null)
            : ReplanSynopsis.Sentences(day))
        {
            yield return sentence;
        }

        if (day is { Design: null, Compared: var (baseline, response) })
        {
            yield return $"Fees follow the scheme in force. Under it the day pollutes {response.Figures.Pollution:N0}, against " +
                $"{baseline.Figures.Pollution:N0} at the market fee, for a subsidy of {response.Figures.Subsidy:N0}.";
        }

        if (day.FallbackReason is { } reason)
        {
            yield return $"No new scheme was set, so the orders follow the one in force: {reason}.";
        }

        yield return $"The orders haul {figures.TonnesHauled:#,0.#} t with {Trucks(figures)}, and pollute {figures.Pollution:N0}.";
        if (day.SurplusTonnes(dispatch) is var surplus && surplus > NotableSurplus * figures.TonnesHauled)
        {
            yield return $"Every load counts as a full payload, so the figures hold {surplus:#,0.#} t more than the demand.";
        }

        if (day.ClockChange() is var (before, after))
        {
            yield return $"The clocks change from {before} to {after} during this shift.";
        }

        if (BatteryUse.Of(day) is [_, ..] batteries)
        {
            var stops = batteries.Sum(fleet => fleet.ChargingStops);
            yield return $"Electric trucks use {figures.Kwh:N0} kWh and make {(stops == 0 ? "no" : $"{stops:N0}")} charging " +
                $"{(stops == 1 ? "stop" : "stops")}. No battery falls below {Math.Floor(batteries.Min(fleet => fleet.LowestPercent) + 1e-6)}%.";
        }

        if (day.Design is { GreenGainPercent: > 0 } green)
        {
            yield return $"Choosing clean orders saves a further {green.GreenGainPercent:0.0}%, and costs the carrier {green.CarrierGain:N0}.";
        }

        yield return $"The orders earn {figures.Profit:N0}." + (dispatch.ProfitBound is not { } bound ? ""
            : $" No plan can earn more than {Math.Ceiling(bound):N0}{(dispatch.GapPercent is { } gap ? $", a gap of {gap:0.00}%" : "")}.");
        if (CarrierShare.Of(figures) is { Count: > 1 } carriers)
        {
            yield return $"Profit by carrier: {JoinTruncated(carriers.Select(share => $"{share.NameOr("no carrier")} {share.Profit:N0}"), "; ")}.";
        }

        if (dispatch.Engine is { } engine)
        {
            yield return engine.IsOptimal ? $"{engine.Name} proved that its plan earns the most."
                : $"{engine.Name} stopped at its time limit, " +
                    (engine.Bound is { } engineBound ? $"with a bound of {Math.Ceiling(engineBound):N0}." : "before it had a bound.");
        }

        if (day.Roads.Source == RoadSource.Coordinates)
        {
            yield return $"Distances are estimates: straight lines between coordinates, times {day.Scenario.Settings.DetourFactor}.";
        }

        if (day.Roads.Source is RoadSource.Osrm or RoadSource.Amap)
        {
            yield return day.Roads.Source == RoadSource.Osrm ? "Distances and driving times are from OSRM." : "Distances are from AMap.";
        }

        var notes = day.Roads.Notes.Concat(day.Scenario.Notes).ToList();
        foreach (var note in notes.Take(MaxListed).Concat(notes.Count > MaxListed ? [$"summary.json has {notes.Count - MaxListed} more notes."] : []))
        {
            yield return note;
        }

        if (day.Unserved.Count > 0)
        {
            yield return $"{day.Unserved.Sum(row => row.Tonnes):#,0.###} t of demand is not met. See unserved.csv for where and why.";
        }
    }

    private static IEnumerable<string> SchemeSentences(CheckedDay day, CheckedDesign design, bool isProposed)
    {
        var (before, after) = (design.Baseline.Figures, design.Response.Figures);
        if (design.Baseline.Plan.Orders.Count == 0 && design.Response.Plan.Orders.Count == 0 && design.Chosen.Evaluations == 0)
        {
            yield return "Nothing is hauled, so every fee stays as it was.";
            yield break;
        }

        var keepsMarketFee = design.Chosen.Response.PlanId == design.Chosen.Baseline.PlanId;
        yield return keepsMarketFee
            ? $"No scheme was shown to cut the market fee's pollution of {before.Pollution:N0} by more than 1%, which rounding alone can do, " +
                $"so the market fee {(isProposed ? "is what is proposed" : "stays")}."
            : $"The {(isProposed ? "proposed " : "")}scheme lowers pollution by {design.ReductionPercent:0.0}%, from {before.Pollution:N0} to " +
                $"{after.Pollution:N0}, for a subsidy of {after.Subsidy:N0}.";
        if (keepsMarketFee && !day.Scheme.PricesLike(Scheme.Market, day.Scenario))
        {
            yield return "Fees and bonuses that the day does not use stay as they were.";
        }

        var atMarket = !keepsMarketFee && design.Chosen.BaselinePollutionRange is { } range
            ? $", against {range.Least:N0} to {range.Most:N0} at the market fee"
            : "";
        yield return $"Plans within 0.1% of the carrier's best profit pollute {design.Chosen.PollutionRange.Least:N0} to " +
            $"{design.Chosen.PollutionRange.Most:N0}{atMarket}. No plan can pollute less than {Math.Floor(design.PollutionBound):N0}.";
        foreach (var sentence in SchemeValue.Of(design).Sentences())
        {
            yield return sentence;
        }
    }

    public static string JoinTruncated(IEnumerable<string> items, string separator) =>
        string.Join(separator, items.Take(MaxListed)) + (items.Skip(MaxListed).Count() is > 0 and var more ? $" and {more} more" : "");

    private static string Trucks(PlanFigures figures) => figures.Trucks.Where(fleet => fleet.Value > 0).ToList() switch
    {
        [] => "no trucks",
        var used => $"{used.Sum(fleet => fleet.Value)} {(used is [{ Value: 1 }] ? "truck" : "trucks")} " +
            $"({string.Join(", ", used.Select(fleet => $"{fleet.Value} {fleet.Key}"))})",
    };
}
