using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>The validated files of a scenario folder, without its demand.</summary>
internal sealed record SetupFiles(IReadOnlyList<NamedFile> Files, Settings Settings)
{
    public static SetupFiles Read(string folder, ProblemList problems)
    {
        var files = InputFiles.OfScenario(folder, problems).Where(file => !InputFiles.IsTable(file.Name, "demand")).ToList();
        return new SetupFiles(files, ScenarioReader.ReadSetup(files, problems).Settings);
    }
}
