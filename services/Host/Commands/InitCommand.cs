using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder to write. No scenario in it is overwritten." };
    private readonly Option<bool> lastMonth = new("--last-month") { Description = "Give it last month's weekdays instead, with made-up tickets." };

    public InitCommand()
        : base("init", "Write a small scenario for tomorrow, to edit into your own.")
    {
        Add(folder);
        Add(lastMonth);
        SetAction(args => Run(args.GetRequiredValue(folder), args.GetValue(lastMonth), args.InvocationConfiguration.Output));
    }

    private static void Run(string folder, bool isLastMonth, TextWriter output)
    {
        if (Directory.Exists(folder) && InputFiles.OfScenario(folder) is [var existing, ..])
        {
            throw new BadInputException($"{folder}: it already holds {existing.Name}; name a new folder");
        }

        var today = DateOnly.FromDateTime(DateTime.Today);
        var first = TariffPeriod.Monthly.StartOf(today).AddMonths(-1);
        var weekdays = Enumerable.Range(0, DateTime.DaysInMonth(first.Year, first.Month)).Select(first.AddDays)
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).ToList();
        var files = isLastMonth ? [.. StarterScenario.Files(weekdays), StarterTickets.Of(weekdays)] : StarterScenario.Files(today.AddDays(1));
        files.ToList().ForEach(file => OutputFolder.WriteOne(Path.Combine(folder, file.Name), file.Content));
        output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {folder}. " + (isLastMonth
            ? $"The tickets are of {weekdays[0]:O} to {weekdays[^1]:O}; try cw settle."
            : "Edit them, then try cw check and cw run."));
    }
}
