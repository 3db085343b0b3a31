using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Host.Commands;

/// <summary>Reads a <c>dispatch.csv</c> on the user's disk, and the related files in its folder.</summary>
internal sealed class PlanFiles(string dispatch, ProblemList problems, TextWriter output)
{
    /// <param name="path">A <c>roads.csv</c>, or null for the scenario's own distances or estimates.</param>
    public static RoadTable ReadRoads(string? path, Scenario day, ProblemList problems)
    {
        var table = path is null
            ? OfflineRoads.Of(day)
            : new DistanceReader(new NameIndex(day.Sites.Select(site => site.Id)), day.Settings with { DecimalMark = '.' }, problems)
                .Read(InputFiles.Read(path));
        problems.ThrowIfAny();
        return table!;
    }

    /// <summary>The path of a file in the plan's folder. Null if it does not exist.</summary>
    public string? FindSibling(string name) =>
        Path.Combine(Path.GetDirectoryName(dispatch) ?? "", name) is var path && File.Exists(path) ? path : null;

    public Plan Orders(Scenario day) => DispatchReader.Read(InputFiles.Read(dispatch), day, problems);

    /// <summary>A <c>roads.csv</c> in the plan's folder overrides the scenario's own distances only if the user names it.</summary>
    public RoadTable Roads(Scenario day, string? explicitPath)
    {
        var path = explicitPath ?? (day.Roads is null ? FindSibling("roads.csv") : null);
        if ((path ?? FindSibling("roads.csv")) is { } file)
        {
            output.WriteLine(path is null
                ? $"The roads are the scenario's. For those that the plan was made on, add --roads {file}."
                : $"The roads are those in {path}.");
        }

        return ReadRoads(path, day, problems);
    }

    /// <summary>Applies an earlier replan to the scenario, from its <c>disruptions.csv</c> and the <c>earlier.csv</c> in the same folder.</summary>
    public Scenario ApplyReplan(Scenario day, string disruptions)
    {
        var (table, earlier) = (InputFiles.Read(disruptions), InputFiles.Read(Path.Combine(Path.GetDirectoryName(disruptions) ?? "", "earlier.csv")));
        return DisruptionReader.Read(table, DispatchReader.Read(earlier, day, problems), day, problems);
    }
}
