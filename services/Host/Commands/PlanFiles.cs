using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Host.Commands;

/// <summary>A <c>dispatch.csv</c> on the user's disk, and the files that may lie beside it.</summary>
internal sealed class PlanFiles(string dispatch, ProblemList problems, TextWriter output)
{
    /// <param name="path">Null for those that the scenario alone gives.</param>
    public static RoadTable RoadsIn(string? path, Scenario day, ProblemList problems)
    {
        var table = path is null
            ? OfflineRoads.Of(day)
            : new DistanceReader(new NameIndex(day.Sites.Select(site => site.Id)), '.', problems).Read(InputFiles.Read(path));
        problems.ThrowIfAny();
        return table!;
    }

    /// <summary>Null if there is no such file.</summary>
    public string? Beside(string name) => Path.Combine(Path.GetDirectoryName(dispatch) ?? "", name) is var path && File.Exists(path) ? path : null;

    public Plan Orders(Scenario day) => DispatchReader.Read(InputFiles.Read(dispatch), day, problems);

    /// <summary>A file that comes with a plan never overrides the scenario's own distances unasked.</summary>
    public RoadTable Roads(Scenario day, string? named)
    {
        var path = named ?? (day.Roads is null ? Beside("roads.csv") : null);
        if ((path ?? Beside("roads.csv")) is { } file)
        {
            output.WriteLine(path is null
                ? $"The roads are the scenario's. For those that the plan was made on, add --roads {file}."
                : $"The roads are those in {path}.");
        }

        return RoadsIn(path, day, problems);
    }

    /// <summary>The day as a replan left it, from its <c>disruptions.csv</c> and the <c>earlier.csv</c> beside that.</summary>
    public Scenario Replanned(Scenario day, string disruptions)
    {
        var (table, earlier) = (InputFiles.Read(disruptions), InputFiles.Read(Path.Combine(Path.GetDirectoryName(disruptions) ?? "", "earlier.csv")));
        return DisruptionReader.Read(table, DispatchReader.Read(earlier, day, problems), day, problems);
    }
}
