using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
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
            figures[$"{name}.profit"] = plan.Figures.Profit;
            figures[$"{name}.pollution"] = plan.Figures.Pollution;
            figures[$"{name}.fees"] = plan.Figures.Fees;
            figures[$"{name}.subsidy"] = plan.Figures.Subsidy;
            if (plan.ProfitBound is { } bound)
            {
                figures[$"{name}.profitBound"] = bound;
            }

            foreach (var (carrier, share) in plan.Figures.Carriers.OrderBy(carrier => carrier.Key, StringComparer.Ordinal))
            {
                figures[$"{name}.carriers.{carrier}.profit"] = share.Profit;
                figures[$"{name}.carriers.{carrier}.subsidy"] = share.Subsidy;
            }
        }

        if (day.Design is { } design)
        {
            figures["design.pollutionBound"] = design.PollutionBound;
            figures["design.highPointPollution"] = design.HighPoint.Figures.Pollution;
        }

        foreach (var (name, figure) in day.Proposal is null ? [] : Figures(day.Proposal))
        {
            figures[$"proposal.{name}"] = figure;
        }

        return figures;
    }

    /// <summary>Each way in which the record's figures differ from what its documents give.</summary>
    public static async Task<IReadOnlyList<string>> Differences(string recordId, IDocumentSource documents)
    {
        try
        {
            var record = await documents.Get<AuditRecord>(recordId);
            var figures = Figures(await CheckedDay.Load(await documents.Get<Decision>(record.DecisionId), record.Command.Request.Seed, documents));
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
}
