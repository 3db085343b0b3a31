using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Host.Commands;

/// <summary>Validates a scenario folder. It needs no store and calls no service.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    public CheckCommand()
        : base("check", "List every problem in a scenario, each with its code, its place and a remedy.")
    {
        Add(scenario);
        Add(fees);
        Add(date);
        SetAction(args => (int)Run(args));
    }

    private static string CountOf(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static void CheckSize(Scenario day, ProblemList problems)
    {
        try
        {
            TimeSpaceNetwork.Build(day, OfflineRoads.Of(day));
        }
        catch (BadInputException error)
        {
            problems.Add(ProblemCode.OverLimit, $"{day.Date:O}", error.Problems[0].Cause);
        }
    }

    private ExitCode Run(ParseResult args)
    {
        var (problems, output) = (new ProblemList(), args.InvocationConfiguration.Output);
        IReadOnlyList<Scenario> days = [];
        try
        {
            var files = InputFiles.OfScenario(args.GetRequiredValue(scenario), problems);
            days = args.GetValue(date) is { } day ? [ScenarioReader.Read(files, day, problems)] : ScenarioReader.ReadEveryDay(files, problems);
            var busiest = days.MaxBy(each => each.Demand.Count)!;
            RealismChecks.Check(busiest, files.First(file => InputFiles.IsTable(file.Name, "fleets")).Name, problems);
            CheckSize(busiest, problems);
            new SchemeReader(busiest, problems, enforcesRanges: true).Read(InputFiles.OfScheme(args.GetValue(fees), problems));
        }
        catch (BadInputException) when (problems.ErrorCount > 0)
        {
            // The problems are printed in full below.
        }

        foreach (var (code, place, cause) in problems.All.OrderByDescending(problem => problem.Code.IsError))
        {
            output.WriteLine($"{(code.IsError ? "error" : "warning")} {code.Id}  {place}: {cause}");
            output.WriteLine($"  {code.Remedy}");
        }

        var isTruncated = problems.All.Count < problems.ErrorCount + problems.WarningCount;
        output.WriteLine(
            $"{CountOf(problems.ErrorCount, "error")} and {CountOf(problems.WarningCount, "warning")}{(isTruncated ? ", not all shown" : "")}.");
        if (problems.ErrorCount == 0)
        {
            output.WriteLine(
                $"The scenario has {CountOf(days[0].Sites.Count, "site")}, {CountOf(days[0].Fleets.Sum(fleet => fleet.Trucks), "truck")}, " +
                $"and {days.Sum(day => day.Demand.Sum(row => row.Tonnes)):#,0.###} t of demand on " +
                (days is [var only] ? $"{only.Date:O}." : $"{days.Count} dates from {days.Min(day => day.Date):O}."));
        }

        return problems.ErrorCount == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
