using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>summary.json</c>. It holds no timestamp or run id, so the same input and seed give the same bytes.</summary>
internal static class SummaryJson
{
    public static NamedFile Write(CheckedDay day)
    {
        var summary = new JsonObject
        {
            ["date"] = $"{day.Scenario.Date:O}",
            ["rules"] = day.Scenario.Settings.Rules.ToString().ToLowerInvariant(),
            ["distances"] = day.Roads.Source.ToString().ToLowerInvariant(),
            ["roadsTimedByGps"] = day.Roads.TimedByGps,
            ["seed"] = day.Seed,
            ["notes"] = new JsonArray([.. day.Scenario.Notes.Concat(day.Roads.Notes).Select(note => (JsonNode)note)]),
        };
        AddPlans(summary, day);
        if (day.Proposal is { } proposal)
        {
            summary["proposal"] = new JsonObject { ["scheme"] = JsonSerializer.SerializeToNode(proposal.Scheme, StoredJson.Default.Scheme) };
            AddPlans(summary["proposal"]!, proposal);
        }

        if (day.Scenario.Replan is { } replan)
        {
            summary["replan"] = new JsonObject
            {
                ["at"] = day.Local(replan.At),
                ["changedTrucks"] = new JsonArray([.. day.Changes.Select(change => (JsonNode)change.Truck)]),
            };
        }

        if (day.FallbackReason is { } reason)
        {
            summary["fallbackReason"] = reason;
        }

        var text = summary.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) });
        return new NamedFile("summary.json", Encoding.UTF8.GetBytes(text + "\n"));
    }

    private static void AddPlans(JsonNode summary, CheckedDay day)
    {
        foreach (var (name, plan) in day.Plans)
        {
            summary[name] = Of(plan, day);
        }

        if (day.Design is { } design)
        {
            summary["design"] = Of(design);
        }
    }

    private static JsonObject Of(CheckedPlan plan, CheckedDay day)
    {
        var figures = plan.Figures;
        var summary = new JsonObject
        {
            ["profit"] = Round(figures.Profit),
            ["profitBound"] = Round(plan.ProfitBound, MidpointRounding.ToPositiveInfinity),
            ["profitGapPercent"] = Round(plan.GapPercent),
            ["pollution"] = Round(figures.Pollution),
            ["fees"] = Round(figures.Fees),
            ["subsidy"] = Round(figures.Subsidy),
            ["trucks"] = TrucksByFleet(figures.Trucks),
            ["revenue"] = Round(figures.Revenue),
            ["bonuses"] = Round(figures.Bonuses),
            ["fixedCost"] = Round(figures.FixedCost),
            ["drivingCost"] = Round(figures.DrivingCost),
            ["dieselLitres"] = Round(figures.DieselLitres),
            ["co2Kg"] = Round(figures.DieselLitres * day.Scenario.Settings.Emissions.Co2PerLitre),
            ["treatmentPollution"] = Round(figures.TreatmentPollution),
            ["hauledTonnes"] = Round(figures.TonnesHauled),
            ["treatedTonnes"] = Round(figures.TonnesTreated),
            ["surplusTonnes"] = Round(day.SurplusTonnes(plan)),
            ["unservedTonnes"] = Round(plan.Shortfalls.Sum(row => row.Tonnes)),
        };
        if (day.CountsKwh)
        {
            summary["kwh"] = Round(figures.Kwh);
            summary["gridPollution"] = Round(figures.GridPollution);
            summary["gridCo2Kg"] = Round(figures.Kwh * day.Scenario.Settings.Co2PerKwh);
        }

        if (figures.Carriers.Count > 0)
        {
            summary["carriers"] = new JsonObject(figures.Carriers.OrderBy(carrier => carrier.Key, StringComparer.Ordinal)
                .Select(carrier => KeyValuePair.Create(carrier.Key, (JsonNode?)OfCarrier(carrier.Key, carrier.Value, day))));
        }

        if (plan.Engine is { } engine)
        {
            summary["engine"] = new JsonObject
            {
                ["name"] = engine.Name,
                ["isOptimal"] = engine.IsOptimal,
                ["bound"] = Round(engine.Bound, MidpointRounding.ToPositiveInfinity),
                ["certifiedBound"] = Round(plan.CertifiedBound, MidpointRounding.ToPositiveInfinity),
            };
        }

        return summary;
    }

    private static JsonObject OfCarrier(string carrier, PlanFigures figures, CheckedDay day) => new()
    {
        ["profit"] = Round(figures.Profit),
        ["pollution"] = Round(figures.Pollution),
        ["fees"] = Round(figures.Fees),
        ["subsidy"] = Round(figures.Subsidy),
        ["hauledTonnes"] = Round(figures.TonnesHauled),
        ["trucks"] = TrucksByFleet(day.Scenario.Fleets.Where(fleet => (fleet.Carrier ?? "") == carrier)
            .Select(fleet => KeyValuePair.Create(fleet.Id, figures.Trucks[fleet.Id]))),
    };

    private static JsonObject TrucksByFleet(IEnumerable<KeyValuePair<string, int>> trucks) =>
        new(trucks.Select(fleet => KeyValuePair.Create(fleet.Key, (JsonNode?)fleet.Value)));

    private static JsonObject Of(CheckedDesign design) => new()
    {
        ["method"] = design.Chosen.Method,
        ["evaluations"] = design.Chosen.Evaluations,
        ["pollutionBound"] = Round(design.PollutionBound, MidpointRounding.ToNegativeInfinity),
        ["pollutionRange"] = Of(design.Chosen.PollutionRange),
        ["baselinePollutionRange"] = Of(design.Chosen.BaselinePollutionRange),
        ["reductionPercent"] = Round(design.ReductionPercent),
        ["gapPercent"] = Round(design.GapPercent),
        ["effectiveSubsidyPercent"] = Round(design.EffectiveSubsidyPercent),
        ["governmentSubsidy"] = Round(design.GovernmentSubsidy),
        ["highPointPollution"] = Round(design.HighPoint.Figures.Pollution),
        ["greenDispatchPercent"] = Round(design.GreenGainPercent),
        ["carrierGain"] = Round(design.CarrierGain),
        ["carrierGainBound"] = Round(design.CarrierGainBound, MidpointRounding.ToPositiveInfinity),
        ["tradeOff"] = new JsonArray([.. design.Chosen.TradeOff.Select(Of)]),
    };

    private static JsonArray? Of(PollutionRange? range) => range is null ? null : new(Round(range.Least), Round(range.Most));

    private static JsonObject Of(Forecast point) => new() { ["subsidy"] = Round(point.Subsidy), ["pollution"] = Round(point.Pollution) };

    // Bounds round outwards, so that they stay bounds. Adding zero turns -0 into 0.
    private static double? Round(double? value, MidpointRounding towards = MidpointRounding.ToEven) =>
        value is { } number ? Math.Round(number, 2, towards) + 0.0 : null;
}
