using CwPipeline.Messages;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Messaging;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>The running services, with the inputs and options that every pipeline command takes.</summary>
internal sealed record Session(
    RunClient Client,
    IReadOnlyList<NamedFile> ScenarioFiles,
    IReadOnlyList<NamedFile> SchemeFiles,
    DateOnly? Date,
    int Seed,
    double? TimeLimit,
    DateTimeOffset Started,
    string Folder,
    TextWriter Output)
{
    public RunRequest Request(Job job) => new(Guid.CreateVersion7(), job, Date, Seed, TimeLimit is { } seconds ? Started.AddSeconds(seconds) : null);

    public async Task<ExitCode> RunOnce(RunRequest request)
    {
        var (completed, files) = await Client.Run(request, ScenarioFiles, SchemeFiles);
        OutputFolder.Write(Folder, files);
        Output.WriteLine(completed.Synopsis);
        Output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {Folder}.");
        return completed.MeetsDemand ? ExitCode.Done : ExitCode.DemandUnmet;
    }
}
