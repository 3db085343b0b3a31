using System.CommandLine;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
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
    private readonly TicketOptions format = new();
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
        fees.Description =
            "A fees.csv, read with any bonuses.csv and charges.csv beside it. By default, the scheme in force. A fixed date keeps its own.";
        Array.ForEach<Argument>([scenario, tickets], Arguments.Add);
        Array.ForEach<Option>([output, fees, format.Columns, format.Site, plan, gps, roads, dryRun], Options.Add);
        SetStoreAction(this, Run, mayCreate: true);
    }

    private static IEnumerable<string> Summary(SettledTickets settled)
    {
        var (counts, change) = (settled.Counts(), settled.Change);
        yield return $"Tickets: {counts.Tickets:N0}. Paid: {counts.Paid:N0}. Held: {counts.Tickets - counts.Paid:N0}.";
        foreach (var (reason, count) in settled.Tickets.Where(entry => entry.Status != TicketStatus.Paid).CountBy(SettlementFiles.ReasonOf))
        {
            yield return $"  {reason}: {count:N0}";
        }

        yield return $"The subsidy changes by {change.Subsidy:N2}: rebates of {change.Rebates:N2} and bonuses of {change.Bonuses:N2}, " +
            $"less charges of {change.Charges:N2}.";
        if (counts.Copies > 0)
        {
            yield return $"{counts.Copies:N0} of the duplicates are plain copies, and need no ruling. cw statements shows what was paid for them.";
        }

        if (settled.Postings.SelectMany(posting => posting.Charges).ToList() is [_, ..] charges)
        {
            yield return "Truck-days charged by their trace: " +
                $"{charges.Count(entry => entry.Source == DistanceSource.Trace):N0}, and by the roads between tickets: " +
                $"{charges.Count(entry => entry.Source == DistanceSource.Roads):N0}.";
            if (charges.Count(entry => entry.Remark is not null) is > 0 and var shorter)
            {
                yield return $"Traces that have gaps or show less than those roads: {shorter:N0}. remarks.csv names the trucks.";
            }
        }

        if (counts.Corrected > 0)
        {
            yield return $"Earlier tickets whose status has changed: {counts.Corrected:N0}. " +
                $"Of that change in subsidy, {counts.Correction:N2} is theirs.";
        }

        if (counts.Late > 0)
        {
            yield return $"Entries for dates that are closed: {counts.Late:N0}. They go into the open period.";
        }

        if (counts.Held > 0)
        {
            yield return $"Awaiting a ruling: {counts.Held:N0}. remarks.csv gives the evidence, and cw tickets lists them.";
        }

        foreach (var alert in settled.Alerts)
        {
            yield return $"Alert: {alert.Message}";
        }
    }

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, problems) = (context.Args, new ProblemList());
        var folder = args.GetRequiredValue(output);
        OutputFolder.CheckPath(folder);
        var given = SettlementInputs.ReadScenario(args.GetRequiredValue(scenario), problems);
        var (city, ticketFiles) = (given.City, Array.ConvertAll(args.GetRequiredValue(tickets), InputFiles.Read));
        var planFiles = args.GetValue(plan) is { } dispatch ? new PlanFiles(dispatch, problems, context.Output) : null;
        given = given with
        {
            Roads = planFiles?.Roads(city, args.GetValue(roads))
                ?? (args.GetValue(roads) is { } table ? PlanFiles.ReadRoads(table, city, problems) : null),
            Scheme = args.GetValue(fees) is { } path ? SettlementInputs.ReadScheme(path, city, given.Days.Values, problems) : null,
            Orders = planFiles?.Orders(city).Orders.ToLookup(order => Survey.DateOf(order.Depart, city.Settings)),
        };
        var survey = TraceFiles.In(args.GetValue(gps) ?? [], problems) is [_, ..] traces
            ? Survey.Of(traces, city, [.. given.Days.Keys], keepsTracks: true)
            : null;
        var intake = new TicketIntake(ticketFiles, Environment.UserName)
        {
            Format = format.From(args),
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
