using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>The validated files of a scenario folder, without its demand.</summary>
internal sealed record SetupFiles(IReadOnlyList<NamedFile> Files, Settings Settings)
{
    /// <summary>Why the files cannot become a new version, though they may be those of a stored one. Null if they can.</summary>
    public string? Refusal { get; private init; }

    public static SetupFiles Read(string folder, ProblemList problems)
    {
        var files = FilesIn(folder, problems);
        return new SetupFiles(files, ScenarioReader.ReadSetup(files, problems).Settings);
    }

    /// <summary>Reads the folder that the service starts with. If an earlier release has stored it, the service must still start.</summary>
    public static SetupFiles ReadConfigured(string folder)
    {
        try
        {
            return Read(folder, new ProblemList());
        }
        catch (BadInputException error) when (error.Problems.Any(problem => problem.Code == ProblemCode.FinerThanCents.Id))
        {
            var files = FilesIn(folder, new ProblemList());
            return new SetupFiles(files, ScenarioReader.ReadStoredSetup(files).Settings) { Refusal = error.Message };
        }
    }

    private static List<NamedFile> FilesIn(string folder, ProblemList problems) =>
        [.. InputFiles.OfScenario(folder, problems).Where(file => !InputFiles.IsTable(file.Name, "demand"))];
}
