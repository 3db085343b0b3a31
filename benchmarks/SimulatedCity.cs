using System.Text.Json.Nodes;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Benchmarks;

/// <summary>
/// A generated city that hauls the same plan every day, under a scheme with every kind of rate. Day 0 is 400 days before the plan's.
/// </summary>
internal sealed record SimulatedCity(string Folder, Scenario City, Plan Plan, string[] Demand)
{
    private const int DaysBack = InputLimits.Dates;

    public string Fees => Path.Combine(Folder, "scheme", "fees.csv");

    public string TicketFile => Path.Combine(Folder, "scheme", "tickets.csv");

    public static async Task<SimulatedCity> Generate(CwRunner runner)
    {
        var folder = runner.FolderOf("city:1");
        await runner.Run("plan", folder);
        var city = ScenarioReader.Read(InputFiles.OfScenario(folder), null, new ProblemList());
        var plan = DispatchReader.Read(InputFiles.Read(Path.Combine(runner.Output, "dispatch.csv")), city, new ProblemList());
        var simulated = new SimulatedCity(folder, city, plan, await File.ReadAllLinesAsync(Path.Combine(folder, "demand.csv")));
        simulated.WriteScheme();
        return simulated;
    }

    /// <summary>Writes the tickets of some days, up to a count, and the demand of those days.</summary>
    /// <returns>The command that settles them.</returns>
    public async Task<string[]> Send(int firstDay, int days, int count = int.MaxValue, Func<SimulatedTicket, SimulatedTicket>? change = null)
    {
        var (simulator, shifts) = (new TicketSimulator(City, firstDay), Enumerable.Range(firstDay - DaysBack, days).ToList());
        var tickets = shifts.SelectMany(shift => simulator.Tickets(Plan, shift)).Take(count).Select(change ?? (ticket => ticket));
        await File.WriteAllLinesAsync(TicketFile, tickets.Select(ticket => ticket.Row).Prepend(TicketSimulator.Header));
        await File.WriteAllLinesAsync(Path.Combine(Folder, "demand.csv"), shifts.SelectMany(
            _ => Demand[1..], (shift, row) => row.Replace($"{City.Date:O}", $"{City.Date.AddDays(shift):O}", StringComparison.Ordinal))
                .Prepend(Demand[0]));
        return ["settle", Folder, TicketFile, "--fees", Fees];
    }

    private void WriteScheme()
    {
        var (scheme, path) = (Directory.CreateDirectory(Path.Combine(Folder, "scheme")).FullName, Path.Combine(Folder, "settings.json"));
        var settings = JsonNode.Parse(File.ReadAllText(path))!;
        (settings["maxHaulBonus"], settings["maxDieselCharge"]) = (10, 10);
        File.WriteAllText(path, settings.ToJsonString());
        var fees = City.Sites.Where(site => site.Kind == SiteKind.Facility)
            .SelectMany(_ => City.Fleets, (site, fleet) => $"{site.Id},{fleet.Id},1.25");
        File.WriteAllLines(Fees, fees.Prepend("facility,fleet,fee_per_tonne"));
        File.WriteAllLines(Path.Combine(scheme, "bonuses.csv"), Rates(Power.Electric).Prepend("fleet,bonus_per_loaded_km"));
        File.WriteAllLines(Path.Combine(scheme, "charges.csv"), Rates(Power.Diesel).Prepend("fleet,charge_per_km"));

        IEnumerable<string> Rates(Power power) => City.Fleets.Where(fleet => fleet.Power == power).Select(fleet => $"{fleet.Id},0.75");
    }
}
