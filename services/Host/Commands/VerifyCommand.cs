using System.CommandLine;
using CwPipeline.Domain.Checking;
using CwPipeline.Ingestion;
using CwPipeline.Ingestion.Readers;
using CwPipeline.NetworkBuilder;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>Needs no bus, store or solver, so an auditor can run it on nothing but the files.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Argument<string> dispatch = new("DISPATCH") { Description = "A plan in the form of dispatch.csv." };
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    public VerifyCommand()
        : base("verify", "Check and price any plan, and list each rule that it breaks.")
    {
        Array.ForEach<Argument>([scenario, dispatch], Arguments.Add);
        Array.ForEach<Option>([fees, date], Options.Add);
        SetAction(line => (int)Run(line));
    }

    private ExitCode Run(ParseResult line)
    {
        var (problems, console) = (new Problems(), line.InvocationConfiguration);
        var day = ScenarioReader.Read(InputFiles.OfScenario(line.GetRequiredValue(scenario)), line.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: false).Read(InputFiles.OfScheme(line.GetValue(fees)));
        var plan = DispatchReader.Read(InputFiles.Read(line.GetRequiredValue(dispatch)), problems);
        foreach (var warning in problems.Warnings)
        {
            console.Error.WriteLine(warning);
        }

        var verdict = PlanChecker.Check(day, RoadFinder.Find(day), plan, scheme);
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
