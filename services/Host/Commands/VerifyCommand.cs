using System.CommandLine;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion;
using CwPipeline.Ingestion.Cells;
using CwPipeline.Ingestion.Findings;
using CwPipeline.Ingestion.Readers;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>Needs no bus, store or solver, so an auditor can run it on nothing but the files.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Argument<string> dispatch = new("DISPATCH") { Description = "A plan in the form of dispatch.csv." };
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    private readonly Option<string> roads = new("--roads")
    {
        Description = "The roads.csv that the plan was made on. By default the scenario's distances, or else a roads.csv beside the plan.",
        HelpName = "FILE",
    };

    public VerifyCommand()
        : base("verify", "Check and price any plan, and list each rule that it breaks.")
    {
        Array.ForEach<Argument>([scenario, dispatch], Arguments.Add);
        Array.ForEach<Option>([fees, date, roads], Options.Add);
        SetAction(line => (int)Run(line));
    }

    private ExitCode Run(ParseResult line)
    {
        var (problems, console) = (new Problems(), line.InvocationConfiguration);
        var day = ScenarioReader.Read(InputFiles.OfScenario(line.GetRequiredValue(scenario)), line.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: false).Read(InputFiles.OfScheme(line.GetValue(fees)));
        var plan = DispatchReader.Read(InputFiles.Read(line.GetRequiredValue(dispatch)), day, problems);
        var table = RoadsFor(day, line, problems);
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

    /// <summary>A file that comes with a plan never overrides the scenario's own distances unasked.</summary>
    private RoadTable RoadsFor(Scenario day, ParseResult line, Problems problems)
    {
        var beside = Path.Combine(Path.GetDirectoryName(line.GetRequiredValue(dispatch)) ?? "", "roads.csv");
        var path = line.GetValue(roads) ?? (day.Roads is null && File.Exists(beside) ? beside : null);
        if (path is not null || File.Exists(beside))
        {
            line.InvocationConfiguration.Output.WriteLine(path is null
                ? $"The roads are the scenario's. For those that the plan was made on, add --roads {beside}."
                : $"The roads are those in {path}.");
        }

        var table = path is null
            ? RoadFinder.Known(day)
            : new DistanceReader(new NameBook(day.Sites.Select(site => site.Id)), '.', problems).Read(InputFiles.Read(path));
        problems.ThrowIfAny();
        return table!;
    }
}
