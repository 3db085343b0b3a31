using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Findings;
using CwPipeline.Ingestion.Readers;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>A scenario folder without its demand, checked.</summary>
internal sealed record SetupFiles(IReadOnlyList<NamedFile> Files, Settings Settings)
{
    public static SetupFiles Read(string folder, Problems problems)
    {
        var files = InputFiles.OfScenario(folder).Where(file => !InputFiles.IsTable(file.Name, "demand")).ToList();
        return new SetupFiles(files, ScenarioReader.ReadSetup(files, problems).Settings);
    }
}
