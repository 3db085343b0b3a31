using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

/// <summary>A started pipeline, with the inputs and options that every <see cref="PipelineCommand"/> takes.</summary>
internal sealed record PipelineSession(
    Pipeline Pipeline,
    IReadOnlyList<NamedFile> ScenarioFiles,
    IReadOnlyList<NamedFile> SchemeFiles,
    DateOnly? Date,
    int Seed,
    double? TimeLimit,
    EngineChoice? Engine,
    DateTimeOffset Started,
    string Folder,
    TextWriter Output,
    TextWriter Progress)
{
    public RunRequest Request(Job job) =>
        new(Guid.CreateVersion7(), job, Date, Seed, TimeLimit is { } seconds ? Started.AddSeconds(seconds) : null) { Engine = Engine };

    public async Task<RunCompleted> Run(RunRequest request)
    {
        var id = await Pipeline.Client.Submit(request, ScenarioFiles, SchemeFiles);
        if (id != request.RunId)
        {
            Progress.WriteLine($"Resuming run {id}, which asked for the same and was cut short.");
        }

        return await Pipeline.WaitForResult(id);
    }

    public async Task<ExitCode> RunOnce(RunRequest request) => await RunResults.Present(await Run(request), Folder, Pipeline.Services, Output);
}
