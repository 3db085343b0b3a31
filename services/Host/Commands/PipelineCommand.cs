using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>A command that sends a scenario through the five services and writes what comes back.</summary>
internal abstract class PipelineCommand : StoreCommand
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Option<string> output = CommonOptions.Out("The folder for the results.");
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    private readonly Option<int> seed = CommonOptions.Seed();
    private readonly Option<double?> timeLimit = CommonOptions.Number(
        "--time-limit", "SECONDS", 0, 86_400, "Stop searching after this long, and write the best valid plan so far with its gap.");

    private readonly Option<string> solver = new Option<string>("--solver")
    {
        Description = "Hand each plan on to an exact engine, until --time-limit or for 60 seconds. By default, only our own solver runs.",
    }.AcceptOnlyFromAmong([.. Enum.GetNames<Engine>().Select(name => name.ToLowerInvariant())]);

    private readonly Option<bool> cold = new("--cold") { Description = "Give the engine no plan to start from." };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Log what the bus and the services do." };

    /// <param name="isForOneDay">Whether it takes <c>--date</c>.</param>
    protected PipelineCommand(string name, string description, bool isForOneDay = true)
        : base(name, description)
    {
        Arguments.Add(scenario);
        Array.ForEach<Option>([output, .. isForOneDay ? [date] : Array.Empty<Option>(), seed, timeLimit, solver, cold, verbose], Options.Add);
        SetAction(async (args, cancellation) => (int)await Run(args, cancellation));
    }

    protected string ScenarioFolder(ParseResult args) => args.GetRequiredValue(scenario);

    /// <summary>Reads the command's own options, and returns the work to do once the services are up.</summary>
    protected abstract Func<PipelineSession, Task<ExitCode>> Prepare(ParseResult args);

    protected virtual IReadOnlyList<NamedFile> SchemeFiles(ParseResult args, ProblemList problems) => [];

    private async Task<ExitCode> Run(ParseResult args, CancellationToken cancellation)
    {
        var (started, work, unread) = (DateTimeOffset.UtcNow, Prepare(args), new ProblemList());
        var (scenarioFiles, schemeFiles) = (InputFiles.OfScenario(args.GetRequiredValue(scenario), unread), SchemeFiles(args, unread));
        var (folder, console) = (args.GetRequiredValue(output), args.InvocationConfiguration);
        var engine = args.GetValue(solver) is { } name ? new EngineChoice(Enum.Parse<Engine>(name, ignoreCase: true), args.GetValue(cold))
            : args.GetValue(cold) ? throw new BadInputException("--cold needs --solver")
            : null;
        OutputFolder.CheckPath(folder);
        unread.Warnings.ToList().ForEach(console.Error.WriteLine);

        await using var pipeline = await Pipeline.Start(Store.Read(args), args.GetValue(verbose), console.Error, cancellation);
        var code = await work(new PipelineSession(
            pipeline, scenarioFiles, schemeFiles, args.GetValue(date), args.GetValue(seed),
            args.GetValue(timeLimit), engine, started, folder, console.Output, console.Error));
        await pipeline.FinishUnfinished();
        return code;
    }
}
