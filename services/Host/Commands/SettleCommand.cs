using System.CommandLine;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

internal sealed class SettleCommand : StoreCommand
{
    private readonly Argument<string> scenario = new("SCENARIO") { Description = "A scenario folder, for its sites and fleets. It needs no demand." };
    private readonly Argument<string[]> tickets =
        new("TICKETS") { Description = "Weighbridges' exports, as CSV or xlsx.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> output = CommonOptions.Out("The folder for settlement.csv, remarks.csv and diesel-km.csv.");
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<string> plan =
        new("--plan") { Description = "The dispatch.csv to compare with. By default, the store's.", HelpName = "FILE" };
    private readonly Option<string> roads = CommonOptions.Roads();
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Write the files, and record nothing in the ledger." };

    private readonly Option<string[]> gps = new("--gps")
    {
        Description = "GPS traces, or folders of them, to check tickets against and to measure diesel kilometres.",
        HelpName = "TRACE",
        AllowMultipleArgumentsPerToken = true,
    };

    public SettleCommand()
        : base("settle", "Check and price weighbridge tickets, and record what is owed. No ticket is paid twice.")
    {
        fees.Description = "A fees.csv, read with any bonuses.csv and charges.csv beside it. By default, the store's scheme in force on each date.";
        Array.ForEach<Argument>([scenario, tickets], Arguments.Add);
        Array.ForEach<Option>([output, fees, plan, gps, roads, dryRun], Options.Add);
        SetStoreAction(this, Run, mayCreate: true);
    }

    /// <summary>A fee that names no material is read for every material that the scenario names anywhere.</summary>
    private static Scheme ReadScheme(string path, Scenario city, IEnumerable<Scenario> days, ProblemList problems)
    {
        var materials = days.SelectMany(day => day.Materials()).Concat(city.Sites.SelectMany(site => site.Accepts))
            .Concat(city.Settings.MarketFees.Keys).Append(Demand.DefaultMaterial).Distinct();
        return new SchemeReader(city with { Demand = [.. materials.Select(material => new Demand("", material, 0))] }, problems, enforcesRanges: true)
            .Read(InputFiles.OfScheme(path, problems));
    }

    private static IEnumerable<string> Summary(SettledTickets settled)
    {
        var counts = settled.Counts();
        yield return $"Tickets: {counts.Tickets:N0}. Paid: {counts.Paid:N0}, with a subsidy of {counts.Subsidy:N2}. " +
            $"Held: {counts.Held + counts.Copies:N0}.";
        foreach (var (reason, count) in settled.Tickets.Where(entry => entry.Status == TicketStatus.Held).CountBy(entry => entry.Hold!.Code()))
        {
            yield return $"  {reason}: {count:N0}";
        }

        if (counts.Copies > 0)
        {
            yield return $"{counts.Copies:N0} of the duplicates are plain copies, and need no ruling. cw statements shows what was paid for them.";
        }

        if (settled.Postings.SelectMany(posting => posting.Charges).ToList() is [_, ..] charges)
        {
            yield return $"Diesel charges: {counts.Charges:N2}. Truck-days measured by trace: " +
                $"{charges.Count(entry => entry.Source == DistanceSource.Trace):N0}, and by the roads between tickets: " +
                $"{charges.Count(entry => entry.Source == DistanceSource.Roads):N0}.";
        }

        if (counts.Corrected > 0)
        {
            yield return $"Earlier tickets now held or priced again: {counts.Corrected:N0}, which changes their subsidy by {counts.Correction:N2}.";
        }

        if (counts.Late > 0)
        {
            yield return $"Entries for dates that are closed: {counts.Late:N0}. They go into the open period.";
        }
    }

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, problems) = (context.Args, new ProblemList());
        var (folder, files) = (args.GetRequiredValue(output), InputFiles.OfScenario(args.GetRequiredValue(scenario), problems));
        OutputFolder.CheckPath(folder);
        var hasDemand = files.Any(file => InputFiles.IsTable(file.Name, "demand"));
        var city = ScenarioReader.ReadSetup(files, hasDemand ? new ProblemList() : problems);
        var days = hasDemand ? ScenarioReader.ReadEveryDay(files, problems).ToDictionary(day => day.Date) : [];
        var ticketFiles = Array.ConvertAll(args.GetRequiredValue(tickets), InputFiles.Read);
        var planFiles = args.GetValue(plan) is { } dispatch ? new PlanFiles(dispatch, problems, context.Output) : null;
        var given = new GivenTerms(
            date => days.GetValueOrDefault(date) ?? city with { Date = date },
            planFiles?.Roads(city, args.GetValue(roads)) ?? (args.GetValue(roads) is { } table ? PlanFiles.ReadRoads(table, city, problems) : null),
            args.GetValue(fees) is { } path ? ReadScheme(path, city, days.Values, problems) : null,
            planFiles?.Orders(city).Orders.ToLookup(order => Survey.DateOf(order.Depart, city.Settings)));
        var survey = TraceFiles.In(args.GetValue(gps) ?? [], problems) is [_, ..] traces
            ? Survey.Of(traces, city, days.Keys, keepsTracks: true)
            : null;
        var intake = new TicketIntake(ticketFiles, city.Settings, Environment.UserName)
        {
            Given = given,
            Tracks = survey?.Tracks,
            IsDryRun = args.GetValue(dryRun),
        };
        var settled = await context.Get<SettlementService>().Settle(intake, problems);
        problems.Warnings.Concat(survey?.Traces.Warnings.Warnings ?? []).ToList().ForEach(args.InvocationConfiguration.Error.WriteLine);
        if (survey?.Traces.SkippedRows is > 0 and var skipped)
        {
            args.InvocationConfiguration.Error.WriteLine($"warning: {skipped:N0} rows of the traces were skipped; cw gps lists them");
        }

        Summary(settled).ToList().ForEach(context.Output.WriteLine);
        var written = SettlementFiles.Of(settled);
        OutputFolder.Write(folder, written);
        context.Output.WriteLine(
            $"Wrote {string.Join(", ", written.Select(file => file.Name))} to {folder}.{(intake.IsDryRun ? " Nothing was recorded." : "")}");
        return ExitCode.Done;
    }
}
