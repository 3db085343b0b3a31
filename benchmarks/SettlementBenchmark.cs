using System.CommandLine;
using System.Text.Json.Nodes;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Benchmarks;

internal sealed class SettlementBenchmark : Command
{
    private const int Month = 350_000;

    public SettlementBenchmark()
        : base("settle", "Simulate a city's tickets for up to a month, and time cw settle and cw statements on them.") =>
        SetAction(parseResult => Run(parseResult.GetValue(CwRunner.ProgramOption)));

    private static async Task Run(string? program)
    {
        using var planner = new CwRunner(program);
        var folder = planner.FolderOf("city:1");
        await planner.Run("plan", folder);
        var city = ScenarioReader.Read(InputFiles.OfScenario(folder), null, new ProblemList());
        var plan = DispatchReader.Read(InputFiles.Read(Path.Combine(planner.Output, "dispatch.csv")), city, new ProblemList());
        var (fees, tickets) = (WriteScheme(folder, city), Path.Combine(planner.Output, "tickets.csv"));
        Console.WriteLine("| Command | Tickets | Time | Peak memory |\n|---|---|---|---|");
        foreach (var count in (int[])[Month / 4, Month / 2, Month])
        {
            using var runner = new CwRunner(program);
            await Settle("`cw settle`", runner, 0, count);
            if (count == Month)
            {
                await Settle("The same file again", runner, 0, count);
                await Settle("One more day", runner, 40, Month / 30);
                Print("`cw statements`, all of them", Month + Month / 30, await runner.Run("statements"));
                await Settle("Refusing too many", runner, 0, 2 * Month);
            }
        }

        async Task Settle(string name, CwRunner runner, int firstDay, int count)
        {
            var simulator = new TicketSimulator(city, firstDay);
            var rows = Enumerable.Range(firstDay, InputLimits.Dates).SelectMany(day => simulator.Tickets(plan, day)).Take(count);
            await File.WriteAllLinesAsync(tickets, rows.Select(ticket => ticket.Row).Prepend(TicketSimulator.Header));
            string[] arguments = ["settle", folder, tickets, "--fees", fees];
            Print(name, count, await (count > InputLimits.Tickets ? runner.TryRun(arguments) : runner.Run(arguments)));
        }

        static void Print(string name, int count, Measurement run) =>
            Console.WriteLine($"| {name} | {count:N0} | {run.Seconds:0.0} s | {run.Megabytes:N0} MB |");
    }

    /// <summary>A scheme with every kind of rate, and the settings that allow it.</summary>
    private static string WriteScheme(string scenario, Scenario city)
    {
        var (folder, path) = (Directory.CreateDirectory(Path.Combine(scenario, "scheme")).FullName, Path.Combine(scenario, "settings.json"));
        var settings = JsonNode.Parse(File.ReadAllText(path))!;
        (settings["maxHaulBonus"], settings["maxDieselCharge"]) = (10, 10);
        File.WriteAllText(path, settings.ToJsonString());
        var fees = city.Sites.Where(site => site.Kind == SiteKind.Facility)
            .SelectMany(_ => city.Fleets, (site, fleet) => $"{site.Id},{fleet.Id},1.25");
        File.WriteAllLines(Path.Combine(folder, "fees.csv"), fees.Prepend("facility,fleet,fee_per_tonne"));
        File.WriteAllLines(Path.Combine(folder, "bonuses.csv"), Rates(Power.Electric).Prepend("fleet,bonus_per_loaded_km"));
        File.WriteAllLines(Path.Combine(folder, "charges.csv"), Rates(Power.Diesel).Prepend("fleet,charge_per_km"));
        return Path.Combine(folder, "fees.csv");

        IEnumerable<string> Rates(Power power) => city.Fleets.Where(fleet => fleet.Power == power).Select(fleet => $"{fleet.Id},0.75");
    }
}
