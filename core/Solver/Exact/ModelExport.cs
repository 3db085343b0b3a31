using System.Text;
using System.Text.RegularExpressions;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Exact;

internal static partial class ModelExport
{
    /// <summary>
    /// The carrier's problem under a scheme as MPS and LP files, and a CSV file that maps the codes in their names to users' names.
    /// </summary>
    public static NamedFile[] Files(Network stored, Scheme scheme)
    {
        var network = RoadRules.ApplyTo(stored);
        var model = new CarrierModel(network, Objective.Of(network, scheme, Goal.MostProfit));
        var (mps, lp) = OrToolsEngine.Export(new IntegerProgram(model, model.Quotas));
        var quotas = SolutionMapper.QuotaNames(network).Select(quota => $"{quota.Site ?? "stock"} {quota.Material ?? "intake"}");
        return
        [
            new("model.mps", Encoding.UTF8.GetBytes(mps)),
            new("model.lp", Encoding.UTF8.GetBytes(LongLine().Replace(lp, "$0\n"))),
            CsvFile.Of("names.csv", "code,name",
            [
                .. CodeRows("f", network.Fleets.Select(fleet => fleet.Id)), .. CodeRows("s", network.Sites.Select(site => site.Id)),
                .. CodeRows("m", network.Materials.Select(material => material.Id)), .. CodeRows("tonnage_", quotas),
            ], (object?[] row) => row),
        ];
    }

    private static IEnumerable<object?[]> CodeRows(string prefix, IEnumerable<string> names) =>
        names.Select(object?[] (name, at) => [$"{prefix}{at + 1}", name]);

    /// <summary>Finds where to wrap a line. Some LP readers take only 560 characters a line, and the objective has millions.</summary>
    [GeneratedRegex(@"[^\n]{200}[^\n]*?(?= [+-])")]
    private static partial Regex LongLine();
}
