using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>
/// The figures that an audit record stores, and their recomputation from the stored plans and certificates. The solver is not run.
/// </summary>
internal static class DecisionFigures
{
    /// <summary>Relative. It allows for floating-point differences between processors.</summary>
    private const double Tolerance = 1e-7;

    public static Dictionary<string, double> Figures(CheckedDay day)
    {
        Dictionary<string, double> figures = [];
        foreach (var (name, plan) in day.Plans)
        {
            Add(figures, name, plan.Figures);
            if (plan.ProfitBound is { } bound)
            {
                figures[$"{name}.profitBound"] = bound;
            }
        }

        if (day.Design is { } design)
        {
            figures["design.pollutionBound"] = design.PollutionBound;
            figures["design.highPointPollution"] = design.HighPoint.Figures.Pollution;
            Add(figures, "design", design.Proof);
        }

        foreach (var (name, figure) in day.Proposal is null ? [] : Figures(day.Proposal))
        {
            figures[$"proposal.{name}"] = figure;
        }

        return figures;
    }

    public static Dictionary<string, double> Figures(CheckedTariff tariff)
    {
        Dictionary<string, double> figures = [];
        foreach (var (name, mean) in new[] { ("mean", tariff.Mean), ("searched", tariff.Searched), ("heldOut", tariff.HeldOut) })
        {
            if (mean is not null)
            {
                Add(figures, $"{name}.baseline", mean.Baseline);
                Add(figures, $"{name}.response", mean.Response);
                Add(figures, $"{name}.value", mean);
            }
        }

        foreach (var day in tariff.Days)
        {
            figures[$"days.{day.Date:O}.profitBound"] = day.ProfitBound;
        }

        return figures;
    }

    /// <summary>Each way in which the record's figures differ from what its documents give.</summary>
    public static async Task<IReadOnlyList<string>> Differences(string recordId, IDocumentSource documents)
    {
        try
        {
            var record = await documents.Get<AuditRecord>(recordId);
            var figures = record.Command.Request.Job == Job.Tariff
                ? Figures(await CheckedTariff.Load(await documents.Get<Tariff>(record.DecisionId), documents))
                : Figures(await CheckedDay.Load(await documents.Get<Decision>(record.DecisionId), record.Command.Request.Seed, documents));
            return
            [
                .. from name in figures.Keys.Union(record.Figures.Keys)
                   let recorded = record.Figures.GetValueOrDefault(name, double.NaN)
                   let recomputed = figures.GetValueOrDefault(name, double.NaN)
                   where !(Math.Abs(recorded - recomputed) <= Tolerance * (1 + Math.Abs(recomputed)))
                   select $"{name} is recorded as {recorded:0.####}, and works out at {recomputed:0.####}",
            ];
        }
        catch (Exception error) when (error is not StoreOutageException)
        {
            // A forged document can have a valid hash and any content, so any exception here is an audit fault.
            return [error is CheckFailedException ? error.Message : $"its documents make no decision: {error.Message}"];
        }
    }

    private static void Add(Dictionary<string, double> figures, string name, PlanFigures plan)
    {
        figures[$"{name}.profit"] = plan.Profit;
        figures[$"{name}.pollution"] = plan.Pollution;
        figures[$"{name}.fees"] = plan.Fees;
        figures[$"{name}.subsidy"] = plan.Subsidy;
        foreach (var (carrier, share) in plan.Carriers.OrderBy(carrier => carrier.Key, StringComparer.Ordinal))
        {
            figures[$"{name}.carriers.{carrier}.profit"] = share.Profit;
            figures[$"{name}.carriers.{carrier}.subsidy"] = share.Subsidy;
        }
    }

    /// <summary>A decision of release 0.1.0 has no such certificates, and so none of these figures.</summary>
    private static void Add(Dictionary<string, double> figures, string name, SchemeProof proof)
    {
        foreach (var (key, limit) in new[] { ("leastSubsidy", proof.LeastSubsidy), ("mostCut", proof.MostCut), ("gainBound", proof.GainBound) })
        {
            if (limit is { } known)
            {
                figures[$"{name}.{key}"] = known;
            }
        }
    }
}
