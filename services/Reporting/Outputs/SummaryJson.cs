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
using CwPipeline.Reporting.Views;
using static CwPipeline.Reporting.Views.Rounding;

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

        return ToFile(summary);
    }

    public static NamedFile ToFile(JsonNode summary) => new("summary.json", Encoding.UTF8.GetBytes(
        summary.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) }) + "\n"));

    private static void AddPlans(JsonNode summary, CheckedDay day)
    {
        foreach (var (name, plan) in day.Plans)
        {
            summary[name] = Of(plan, day);
        }

        if (day.Design is { } design)
        {
            summary["design"] = Of(design, SchemeValue.Of(design));
        }
    }

    private static JsonObject Of(CheckedPlan plan, CheckedDay day)
    {
        var figures = plan.Figures;
        var summary = new JsonObject
        {
            ["profit"] = Cents(figures.Profit),
            ["profitBound"] = Up(plan.ProfitBound),
            ["profitGapPercent"] = Cents(plan.GapPercent),
            ["pollution"] = Cents(figures.Pollution),
            ["fees"] = Cents(figures.Fees),
            ["subsidy"] = Cents(figures.Subsidy),
            ["trucks"] = TrucksByFleet(figures.Trucks),
            ["revenue"] = Cents(figures.Revenue),
            ["bonuses"] = Cents(figures.Bonuses),
            ["fixedCost"] = Cents(figures.FixedCost),
            ["drivingCost"] = Cents(figures.DrivingCost),
            ["dieselLitres"] = Cents(figures.DieselLitres),
            ["co2Kg"] = Cents(figures.DieselLitres * day.Scenario.Settings.Emissions.Co2PerLitre),
            ["treatmentPollution"] = Cents(figures.TreatmentPollution),
            ["hauledTonnes"] = Cents(figures.TonnesHauled),
            ["treatedTonnes"] = Cents(figures.TonnesTreated),
            ["surplusTonnes"] = Cents(day.SurplusTonnes(plan)),
            ["unservedTonnes"] = Cents(plan.Shortfalls.Sum(row => row.Tonnes)),
        };
        if (day.Scenario.Settings.MaxDieselCharge > 0)
        {
            summary["charges"] = Cents(figures.Charges);
        }

        if (day.CountsKwh)
        {
            summary["kwh"] = Cents(figures.Kwh);
            summary["gridPollution"] = Cents(figures.GridPollution);
            summary["gridCo2Kg"] = Cents(figures.Kwh * day.Scenario.Settings.Co2PerKwh);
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
                ["bound"] = Up(engine.Bound),
                ["certifiedBound"] = Up(plan.CertifiedBound),
            };
        }

        return summary;
    }

    private static JsonObject OfCarrier(string carrier, PlanFigures figures, CheckedDay day) => new()
    {
        ["profit"] = Cents(figures.Profit),
        ["pollution"] = Cents(figures.Pollution),
        ["fees"] = Cents(figures.Fees),
        ["subsidy"] = Cents(figures.Subsidy),
        ["hauledTonnes"] = Cents(figures.TonnesHauled),
        ["trucks"] = TrucksByFleet(day.Scenario.Fleets.Where(fleet => (fleet.Carrier ?? "") == carrier)
            .Select(fleet => KeyValuePair.Create(fleet.Id, figures.Trucks[fleet.Id]))),
    };

    private static JsonObject TrucksByFleet(IEnumerable<KeyValuePair<string, int>> trucks) =>
        new(trucks.Select(fleet => KeyValuePair.Create(fleet.Key, (JsonNode?)fleet.Value)));

    private static JsonObject Of(CheckedDesign design, SchemeValue value) => new()
    {
        ["method"] = design.Chosen.Method,
        ["evaluations"] = design.Chosen.Evaluations,
        ["pollutionBound"] = Down(design.PollutionBound),
        ["pollutionRange"] = Of(design.Chosen.PollutionRange),
        ["baselinePollutionRange"] = Of(design.Chosen.BaselinePollutionRange),
        ["reductionPercent"] = Cents(design.ReductionPercent),
        ["gapPercent"] = Cents(design.GapPercent),
        ["effectiveSubsidyPercent"] = Cents(design.EffectiveSubsidyPercent),
        ["governmentSubsidy"] = Cents(design.GovernmentSubsidy),
        ["highPointPollution"] = Cents(design.HighPoint.Figures.Pollution),
        ["greenDispatchPercent"] = Cents(design.GreenGainPercent),
        ["carrierGain"] = Cents(design.CarrierGain),
        ["carrierGainBound"] = Up(design.CarrierGainBound),
        ["costPerUnit"] = value.CostPerUnit,
        ["marginalCost"] = value.MarginalCost,
        ["netValue"] = value.NetValue,
        ["gain"] = value.Gain,
        ["gainBound"] = value.GainBound,
        ["gainSharePercent"] = value.GainSharePercent,
        ["relaxedGainSharePercent"] = value.RelaxedGainSharePercent,
        ["leastSubsidy"] = value.LeastSubsidy,
        ["mostCut"] = value.MostCut,
        ["cutSharePercent"] = value.CutSharePercent,
        ["tradeOff"] = new JsonArray([.. design.Chosen.TradeOff.Select(point => Point(point.Subsidy, point.Pollution))]),
        ["frontier"] = new JsonArray([.. value.Frontier.Select(point => Point(point.Subsidy, point.Pollution))]),
    };

    private static JsonArray? Of(PollutionRange? range) => range is null ? null : new(Cents(range.Least), Cents(range.Most));

    private static JsonObject Point(double subsidy, double pollution) => new() { ["subsidy"] = Cents(subsidy), ["pollution"] = Cents(pollution) };
}
