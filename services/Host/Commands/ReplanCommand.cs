using System.CommandLine;
using CwPipeline.Core;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Amendments;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class ReplanCommand : StoreCommand
{
    private readonly Argument<string?> scenario = new("SCENARIO")
    {
        Description = "The folder that the orders were planned from. Without it, the stored night of --date gets a new revision.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Argument<string?> dispatch = new("DISPATCH")
    {
        Description = "The dispatch.csv that trucks are following. Any fees.csv and disruptions.csv beside it are read too.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> output = new("--out") { Description = "The folder for the results.", HelpName = "DIR" };
    private readonly Option<string> fees = new("--fees")
    {
        Description = "The fees.csv to plan under, if it is not beside the orders.",
        HelpName = "FILE"
    };
    private readonly Option<string> roads = CommonOptions.Roads();
    private readonly Option<DateOnly?> date = CommonOptions.Date();
    private readonly Option<int> seed = CommonOptions.Seed();
    private readonly DisruptionOptions disruptions;

    public ReplanCommand()
        : base("replan", "Plan the rest of a day again after a breakdown, a closure, a changed tonnage or a ban. Legs that have begun stay.")
    {
        Array.ForEach<Argument>([scenario, dispatch], Arguments.Add);
        disruptions = new DisruptionOptions(this);
        Array.ForEach<Option>([output, date, fees, roads, seed], Options.Add);
        SetAction(async (args, cancellation) => (int)await Run(args, cancellation));
    }

    private async Task<ExitCode> Run(ParseResult args, CancellationToken cancellation)
    {
        var (request, console, isNight) = (disruptions.Read(args), args.InvocationConfiguration, args.GetValue(scenario) is null);
        if (isNight
            ? args.GetValue(date) is null || new Option[] { fees, roads, seed }.Any(option => args.GetResult(option) is { Implicit: false })
            : args.GetValue(dispatch) is null || args.GetValue(output) is null)
        {
            throw new BadInputException("give SCENARIO, DISPATCH and --out; or, for a stored night, --date without --fees, --roads or --seed");
        }

        OutputFolder.CheckPath(args.GetValue(output) ?? ".");
        await using var pipeline = await Pipeline.Start(
            isNight ? Store.ReadExisting(args) : Store.Read(args), isVerbose: false, console.Error, cancellation);
        var firstStep = await (isNight ? StartForNight(args.GetValue(date)!.Value, request, pipeline) : StartFromFiles(args, request, pipeline));
        await pipeline.Client.Send(firstStep);
        var code = await RunResults.Present(
            await pipeline.WaitForResult(firstStep.RunId), args.GetValue(output), pipeline.Services, console.Output);
        if ((await pipeline.Get<NightRepository>().All()).Find(night => night.RunId == firstStep.RunId) is { } revision)
        {
            console.Output.WriteLine($"It is revision {revision.Revision} of {revision.Date:O}.");
        }

        return code;
    }

    private static async Task<Step> StartForNight(DateOnly date, ReplanRequest request, Pipeline pipeline)
    {
        var run = await pipeline.Get<NightRepository>().RunInForce(date)
            ?? throw new BadInputException($"there are no orders for {date:O}; cw nights lists the dates");
        return await pipeline.Get<ReplanService>().Start(await pipeline.Get<RunRepository>().Get(run), request, by: null);
    }

    private async Task<Step> StartFromFiles(ParseResult args, ReplanRequest request, Pipeline pipeline)
    {
        var (problems, progress, inputs) = (new ProblemList(), args.InvocationConfiguration.Error, new DocumentBatch());
        var files = new PlanFiles(args.GetValue(dispatch)!, problems, progress);
        var (feesPath, earlier) = (args.GetValue(fees) ?? files.FindSibling("fees.csv"), files.FindSibling("disruptions.csv"));
        var (scenarioFiles, schemeFiles) = (InputFiles.OfScenario(args.GetValue(scenario)!, problems), InputFiles.OfScheme(feesPath, problems));
        var day = ScenarioReader.Read(scenarioFiles, args.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: true).Read(schemeFiles);
        var disrupted = DisruptedDay.Of(
            earlier is null ? day : files.ApplyReplan(day, earlier), files.Roads(day, args.GetValue(roads)), scheme, files.Orders(day), request);
        problems.Warnings.Concat(new[] { feesPath, earlier }.OfType<string>().Select(path => $"Read {path}.")).ToList().ForEach(progress.WriteLine);

        var run = new RunRequest(Guid.CreateVersion7(), Job.Plan, day.Date, args.GetValue(seed), Deadline: null)
        {
            Amendment = new Amendment(AmendmentKind.Replan, EarlierRun: null, By: null),
        };
        return (await pipeline.Get<RunCoordinator>().Start(
            new IngestScenario(run, inputs.AddFiles(scenarioFiles), inputs.AddFiles(schemeFiles)), inputs,
            first: new ScenarioIngested(run, inputs.Add(disrupted), inputs.Add(scheme))))!;
    }
}
