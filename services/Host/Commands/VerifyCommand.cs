using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Checking;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>Checks and prices a plan. It needs no bus, store or solver, so an auditor can run it with only the files.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Argument<string> dispatch = new("DISPATCH") { Description = "A plan in the form of dispatch.csv." };
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    private readonly Option<string> roads = CommonOptions.Roads();
    private readonly Option<string> disruptions = new("--disruptions")
    {
        Description = "A replan's disruptions.csv, read with the earlier.csv beside it.",
        HelpName = "FILE",
    };

    public VerifyCommand()
        : base("verify", "Check and price any plan, and list each rule that it breaks.")
    {
        Array.ForEach<Argument>([scenario, dispatch], Arguments.Add);
        Array.ForEach<Option>([fees, date, roads, disruptions], Options.Add);
        SetAction(args => (int)Run(args));
    }

    private ExitCode Run(ParseResult args)
    {
        var (problems, console) = (new ProblemList(), args.InvocationConfiguration);
        var day = ScenarioReader.Read(InputFiles.OfScenario(args.GetRequiredValue(scenario), problems), args.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: false) { AllowsFinerRates = true }
            .Read(InputFiles.OfScheme(args.GetValue(fees), problems));
        var files = new PlanFiles(args.GetRequiredValue(dispatch), problems, console.Output);
        var (plan, table) = (files.Orders(day), files.Roads(day, args.GetValue(roads)));

        // Disruptions exempt a plan from some rules, so a disruptions.csv is applied only if the user names it.
        if (args.GetValue(disruptions) is { } path)
        {
            day = files.ApplyReplan(day, path);
        }
        else if (files.FindSibling("disruptions.csv") is { } beside)
        {
            console.Output.WriteLine($"This is checked as an ordinary day. If it is a replan, add --disruptions {beside}.");
        }

        foreach (var warning in problems.Warnings)
        {
            console.Error.WriteLine(warning);
        }

        var verdict = PlanChecker.Check(day, table, plan, scheme);
        foreach (var violation in verdict.Violations)
        {
            console.Output.WriteLine($"{violation.Rule}: {violation.Message}");
        }

        console.Output.WriteLine(verdict.IsValid
            ? $"The plan keeps all {PlanChecker.RuleNames.Count} rules."
            : $"The plan breaks {verdict.Violations.DistinctBy(violation => violation.Rule).Count()} of the {PlanChecker.RuleNames.Count} rules.");
        console.Output.WriteLine(Synopsis.Of(verdict.Figures));
        return verdict.IsValid ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
