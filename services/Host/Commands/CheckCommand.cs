using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tickets;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

/// <summary>Validates a scenario folder, or tickets against one. It needs no store and calls no service.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Argument<string[]> tickets =
        new("TICKETS") { Description = "Weighbridges' exports, to list the rows that would be held.", Arity = ArgumentArity.ZeroOrMore };

    private readonly TicketOptions format = new();
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    public CheckCommand()
        : base("check", "List every problem in a scenario or in tickets, each with its code, its place and a remedy.")
    {
        Array.ForEach<Argument>([scenario, tickets], Arguments.Add);
        Array.ForEach<Option>([fees, date, format.Columns, format.Site], Options.Add);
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

    private string CheckScenario(ParseResult args, ProblemList problems)
    {
        var files = InputFiles.OfScenario(args.GetRequiredValue(scenario), problems);
        var days = args.GetValue(date) is { } day ? [ScenarioReader.Read(files, day, problems)] : ScenarioReader.ReadEveryDay(files, problems);
        var busiest = days.MaxBy(each => each.Demand.Count)!;
        RealismChecks.Check(busiest, files.First(file => InputFiles.IsTable(file.Name, "fleets")).Name, problems);
        CheckSize(busiest, problems);
        new SchemeReader(busiest, problems, enforcesRanges: true).Read(InputFiles.OfScheme(args.GetValue(fees), problems));
        return $"The scenario has {CountOf(days[0].Sites.Count, "site")}, {CountOf(days[0].Fleets.Sum(fleet => fleet.Trucks), "truck")}, " +
            $"and {days.Sum(each => each.Demand.Sum(row => row.Tonnes)):#,0.###} t of demand on " +
            (days is [var only] ? $"{only.Date:O}." : $"{days.Count} dates from {days.Min(each => each.Date):O}.");
    }

    private string CheckTickets(ParseResult args, ProblemList problems)
    {
        var given = SettlementInputs.ReadScenario(args.GetRequiredValue(scenario), problems);
        var scheme = args.GetValue(fees) is { } path ? SettlementInputs.ReadScheme(path, given.City, given.Days.Values, problems) : Scheme.Market;
        var read = new TicketReader(given.City, format.From(args), problems).Read(Array.ConvertAll(args.GetRequiredValue(tickets), InputFiles.Read));
        var roads = OfflineRoads.Of(given.City);
        var entries = TrialSettlement.Run(
            new TicketCalendar(given.City.Settings, DateTimeOffset.UtcNow).File(read).Tickets,
            day => new DayTerms(given.On(day), roads, scheme, null, knowsDemand: given.Days.Count > 0));
        var stopped = entries.FindAll(entry => entry.Status != TicketStatus.Paid);
        stopped.ForEach(entry => problems.Add(
            ProblemCode.TicketHeld, entry.Ticket.Place(),
            $"{SettlementFiles.ReasonOf(entry)}: {InputText.Printable(string.Join(' ', entry.Explanations()))}"));
        return $"Of {CountOf(entries.Count, "ticket")}, {entries.Count - stopped.Count:N0} would be paid, leaving aside what the store holds.";
    }

    private ExitCode Run(ParseResult args)
    {
        var (problems, output, synopsis) = (new ProblemList(), args.InvocationConfiguration.Output, "");
        try
        {
            synopsis = args.GetValue(tickets) is [_, ..] ? CheckTickets(args, problems) : CheckScenario(args, problems);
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
            output.WriteLine(synopsis);
        }

        return problems.ErrorCount == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
