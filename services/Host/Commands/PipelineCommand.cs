using System.CommandLine;
using CwPipeline.Ingestion;
using CwPipeline.Messages;
using CwPipeline.Platform.Files;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>A command that sends a scenario through the five services and writes what comes back.</summary>
internal abstract class PipelineCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Option<string> output = new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    private readonly Option<int> seed = new("--seed")
    {
        Description = "Fixes the search: the same input and seed give the same files.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double?> timeLimit = CommonOptions.Number(
        "--time-limit", "SECONDS", 0, 86_400, "Stop searching after this long, and write the best valid plan so far with its gap.");

    private readonly Option<string> data = new("--data")
    {
        Description = "The folder of the embedded store. By default, cwpipeline in your local application data.",
        HelpName = "DIR",
    };

    private readonly Option<bool> verbose = new("--verbose") { Description = "Log what the bus and the services do." };

    protected PipelineCommand(string name, string description)
        : base(name, description)
    {
        Arguments.Add(scenario);
        Array.ForEach<Option>([output, date, seed, timeLimit, data, verbose], Options.Add);
        SetAction(async (line, cancellation) => (int)await Run(line, cancellation));
    }

    /// <summary>Fills in what this command asks of a run.</summary>
    protected abstract RunRequest Complete(RunRequest request, ParseResult line);

    protected virtual IReadOnlyList<NamedFile> SchemeFiles(ParseResult line) => [];

    private async Task<ExitCode> Run(ParseResult line, CancellationToken cancellation)
    {
        var deadline = line.GetValue(timeLimit) is { } seconds ? DateTimeOffset.UtcNow.AddSeconds(seconds) : (DateTimeOffset?)null;
        var request = Complete(new RunRequest(Guid.CreateVersion7(), Job.Plan, line.GetValue(date), line.GetValue(seed), deadline), line);
        var (scenarioFiles, schemeFiles) = (InputFiles.OfScenario(line.GetRequiredValue(scenario)), SchemeFiles(line));
        var (folder, console) = (line.GetRequiredValue(output), line.InvocationConfiguration);
        OutputFolder.Check(folder);

        await using var pipeline = await EmbeddedPipeline.Start(line.GetValue(data), line.GetValue(verbose), console.Error, cancellation);
        var (completed, files) = await pipeline.Run(request, scenarioFiles, schemeFiles);
        OutputFolder.Write(folder, files);

        console.Output.WriteLine(completed.Synopsis);
        console.Output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {folder}.");
        return completed.MeetsDemand ? ExitCode.Done : ExitCode.DemandUnmet;
    }
}
