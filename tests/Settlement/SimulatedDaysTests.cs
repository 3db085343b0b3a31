using System.Globalization;
using CwPipeline.Benchmarks;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Settlement;

public class SimulatedDaysTests
{
    private const int Days = 10;

    [Fact]
    public async Task On_noisy_days_of_a_district_just_the_planted_tickets_are_held_and_the_total_is_right_to_the_cent()
    {
        using var workspace = new Workspace("real-district");
        var city = ScenarioReader.Read(InputFiles.OfScenario(workspace.Scenario), null, new ProblemList());
        var (fees, dispatch) = (workspace.PathOf("fees.csv"), workspace.Output("dispatch.csv"));
        var feeCents = (
            from site in city.Sites.Where(site => site.Kind == SiteKind.Facility).Index()
            from fleet in city.Fleets.Index()
            select KeyValuePair.Create((Site: site.Item.Id, Fleet: fleet.Item.Id), 433 - 171 * site.Index - 89 * fleet.Index)).ToDictionary();
        var electric = city.Fleets.Where(fleet => fleet.Power == Power.Electric).Select(fleet => fleet.Id).ToList();
        File.WriteAllLines(fees, ["facility,fleet,fee_per_tonne", .. feeCents.Select(fee => $"{fee.Key.Site},{fee.Key.Fleet},{fee.Value / 100m}")]);
        File.WriteAllLines(workspace.PathOf("bonuses.csv"), ["fleet,bonus_per_loaded_km", .. electric.Select(fleet => $"{fleet},2.75")]);
        (await workspace.Do("plan", "--fees", fees)).Expect(ExitCode.Done);
        var plan = DispatchReader.Read(InputFiles.Read(dispatch), city, new ProblemList());
        var demand = File.ReadAllLines(workspace.Input("demand.csv"));
        File.AppendAllLines(
            workspace.Input("demand.csv"),
            Enumerable.Range(3, Days - 1).SelectMany(_ => demand[1..], (day, row) => row.Replace("03-02", $"03-{day:00}", StringComparison.Ordinal)));

        // The first day has a trace, which follows the orders. On every other day after it, the weighbridges record no origins.
        var tickets = Enumerable.Range(0, Days)
            .SelectMany(day => new TicketSimulator(city, seed: day) { FaultRate = 0.02, DrivingSpread = day == 0 ? 0 : 0.2 }
            .Tickets(plan, day).Select(ticket => ticket with { NamesOrigin = day % 2 == 0 })).ToList();
        File.WriteAllLines(workspace.PathOf("tickets.csv"), [TicketSimulator.Header, .. tickets.Select(ticket => ticket.Row)]);
        File.WriteAllLines(workspace.PathOf("trace.csv"), ["truck,time,lat,lon", .. new TraceSimulator(1).Rows(plan, city.Sites)]);

        (await workspace.Do("settle", workspace.PathOf("tickets.csv"), "--fees", fees, "--plan", dispatch, "--gps", workspace.PathOf("trace.csv")))
            .Expect(ExitCode.Done);

        var rows = Table("settlement.csv");
        Assert.Equal(6, tickets.Select(ticket => ticket.Fault).OfType<string>().Distinct().Count());
        Assert.Equal(tickets.Select(ticket => (ticket.Number, ticket.Fault ?? "")), rows.Select(row => (row["ticket"], row["reason"])));
        var metres = OfflineRoads.Of(city).Roads.ToDictionary(road => (road.From, road.To), road => (long)Math.Round(1000 * road.Km));
        var cents = tickets.Where(ticket => ticket.Fault is null).Sum(Cents);
        Assert.Equal(cents, 100 * rows.Sum(row => decimal.Parse(row["subsidy"], CultureInfo.InvariantCulture)));

        (await workspace.OnStore("periods", "close", "--until", "2026-03-31", "--by", "Fee office")).Expect(ExitCode.Done);
        Assert.Contains($"for a subsidy of {cents / 100m:N2}", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);

        // The loads are lighter than planned, by 5.5% on average, and every one arrived.
        (await workspace.OnStore("statements", "--from", "2026-03-02", "--until", "2026-03-02", "--out", workspace.Out)).Expect(ExitCode.Done);
        var outcome = Outcome();
        Assert.Equal((double)workspace.Summary["dispatch"]["pollution"], outcome["forecast_pollution"], 0.01);
        Assert.All(["tonnes", "pollution", "subsidy"], figure => Assert.InRange(outcome[figure] / outcome[$"forecast_{figure}"], 0.9, 1.02));
        Assert.Empty(Table("missing-loads.csv"));
        Assert.Equal(1, outcome["completeness"]);

        // Without the dirtiest facility's tickets a day looks far cleaner than its forecast, but not than the comparable one.
        var dirtiest = city.Sites.Where(site => plan.Orders.Any(order => order.To == site.Id && order.Tonnes > 0))
            .MaxBy(site => site.PollutionPerTonne);
        var sent = new TicketSimulator(city, seed: 0) { FaultRate = 0 }.Tickets(plan).Where(ticket => ticket.Site != dirtiest.Id).ToList();
        File.WriteAllLines(workspace.PathOf("tickets.csv"), [TicketSimulator.Header, .. sent.Select(ticket => ticket.Row)]);
        string[] otherStore = ["--out", workspace.Out, "--data", workspace.PathOf("other")];
        await Workspace.Cw(["settle", workspace.Scenario, workspace.PathOf("tickets.csv"), "--fees", fees, "--plan", dispatch, .. otherStore]);
        await Workspace.Cw(["statements", .. otherStore]);
        outcome = Outcome();
        Assert.Equal((double)sent.Count / plan.Orders.Count(order => order.Tonnes > 0), outcome["completeness"], 0.0001);
        Assert.InRange(outcome["pollution"] / outcome["forecast_pollution"], 0, 0.88);
        Assert.All(["tonnes", "pollution", "subsidy"], figure => Assert.InRange(outcome[figure] / outcome[$"comparable_{figure}"], 0.93, 1));

        Dictionary<string, double> Outcome() =>
            Assert.Single(Table("outcome.csv")).Skip(1).ToDictionary(cell => cell.Key, cell => double.Parse(cell.Value, null));

        List<Dictionary<string, string>> Table(string name) => CsvFile.Rows(InputFiles.Read(workspace.Output(name)));

        // In whole numbers: cents times kilograms, or times metres, are thousandths of a cent.
        long Cents(SimulatedTicket ticket) =>
            ((500 - feeCents.GetValueOrDefault((ticket.Site, ticket.Load.Fleet), 500)) * (long)(1000 * ticket.Tonnes)
                + (electric.Contains(ticket.Load.Fleet) && ticket.NamesOrigin ? 275 * metres[(ticket.Load.From, ticket.Site)] : 0) + 500) / 1000;
    }
}
