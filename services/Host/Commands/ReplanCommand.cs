using System.CommandLine;
using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Views;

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
    private readonly Option<bool> preview = new("--preview") { Description = "For a stored night: give no orders until cw runs publish." };
    private readonly Option<string> by = LogChanges.By();
    private readonly DisruptionOptions disruptions;

    public ReplanCommand()
        : base("replan", "Plan the rest of a day again after a breakdown, a closure, a changed tonnage or a ban. Legs that have begun stay.")
    {
        Array.ForEach<Argument>([scenario, dispatch], Arguments.Add);
        disruptions = new DisruptionOptions(this);
        Array.ForEach<Option>([output, date, fees, roads, seed, preview, by], Options.Add);
        SetAction(async (args, cancellation) => (int)await Run(args, cancellation));
    }

    private async Task<ExitCode> Run(ParseResult args, CancellationToken cancellation)
    {
        var (request, console, isNight) = (disruptions.Read(args), args.InvocationConfiguration, args.GetValue(scenario) is null);
        if (isNight
            ? args.GetValue(date) is null || new Option[] { fees, roads, seed }.Any(option => args.GetResult(option) is { Implicit: false })
            : args.GetValue(dispatch) is null || args.GetValue(output) is null || args.GetValue(preview))
        {
            throw new BadInputException("give SCENARIO, DISPATCH and --out; or, for a stored night, --date without --fees, --roads or --seed");
        }

        OutputFolder.CheckPath(args.GetValue(output) ?? ".");
        await using var pipeline = await Pipeline.Start(
            isNight ? Store.ReadExisting(args) : Store.Read(args), isVerbose: false, console.Error, cancellation);
        var firstStep = await (isNight ? StartForNight(args, request, pipeline) : StartFromFiles(args, request, pipeline));
        await pipeline.Client.Send(firstStep);
        var code = await RunResults.Present(
            await pipeline.WaitForResult(firstStep.RunId), args.GetValue(output), pipeline.Services, console.Output);
        if ((await pipeline.Get<NightRepository>().All()).Find(night => night.RunId == firstStep.RunId) is { } revision)
        {
            console.Output.WriteLine($"It is revision {revision.Revision} of {revision.Date:O}.");
        }

        if (args.GetValue(preview))
        {
            var run = await pipeline.Get<RunRepository>().Get(firstStep.RunId);
            var day =
                await CheckedDay.Load(await pipeline.Get<DecisionRepository>().Of(run), run.Command.Request.Seed, pipeline.Get<DocumentStore>());
            PrintTable(console.Output, "CALL-BY TRUCK DRIVER PHONE", CallList.Of(new DispatchSchedule(day))
                .Select(call => new object?[] { day.Clock(call.By), call.Truck, call.Driver, call.Phone }));
            console.Output.WriteLine($"This is a preview, and nothing has gone out. To send it out: cw runs publish {run.Id}");
        }

        return code;
    }

    private async Task<Step> StartForNight(ParseResult args, ReplanRequest request, Pipeline pipeline)
    {
        var (day, replans, change) = (args.GetValue(date)!.Value, pipeline.Get<ReplanService>(), new DayChange(request, LogChanges.By(args, by)));
        var run = await pipeline.Get<RunRepository>().Get(await pipeline.Get<NightRepository>().RunInForce(day)
            ?? throw new BadInputException($"there are no orders for {day:O}; cw nights lists the dates"));
        return await (args.GetValue(preview) ? replans.Preview(run, change) : replans.Start(run, change));
    }

    private async Task<Step> StartFromFiles(ParseResult args, ReplanRequest request, Pipeline pipeline)
    {
        var (problems, progress, inputs) = (new ProblemList(), args.InvocationConfiguration.Error, new DocumentBatch());
        var files = new PlanFiles(args.GetValue(dispatch)!, problems, progress);
        var (feesPath, earlier) = (args.GetValue(fees) ?? files.FindSibling("fees.csv"), files.FindSibling("disruptions.csv"));
        if (feesPath is null)
        {
            problems.Add(ProblemCode.UnreadFile, "fees.csv", "there is none beside the orders, so the market fee applies; name one with --fees");
        }

        var (scenarioFiles, schemeFiles) = (InputFiles.OfScenario(args.GetValue(scenario)!, problems), InputFiles.OfScheme(feesPath, problems));
        var day = ScenarioReader.Read(scenarioFiles, args.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: true).Read(schemeFiles);
        var disrupted = DisruptedDay.Of(
            new IssuedOrders(
                earlier is null ? day : files.ApplyReplan(day, earlier), files.Roads(day, args.GetValue(roads)), scheme, files.Orders(day)),
            request);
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
