using System.CommandLine;
using System.Diagnostics;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Audit;

namespace CwPipeline.Host.Commands;

internal sealed class AuditCommand : StoreCommand
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description = "An exported decision, to check instead of a store.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Argument<string?> decision = new("DECISION")
    {
        Description = "A decision's number, a run's id, or a service date for its latest night. By default, the latest of all.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> head = new("--head") { Description = "A head that was kept. It must be in the chain.", HelpName = "HASH" };
    private readonly Option<string> output = new("--out") { Description = "The zip file to write.", HelpName = "FILE", Required = true };

    public AuditCommand()
        : base("audit", "Check and export the record of fee decisions and closed periods.")
    {
        var verify = new Command("verify", "Check the chain and every document, then each decision's plans, prices and bounds.") { file, head };
        verify.SetAction(async (args, cancellation) => (int)await Task.Run(() => Verify(args), cancellation).WaitAsync(cancellation));
        Add(verify);
        Add(SetStoreAction(new Command("list", "List the decisions."), List));
        Add(SetStoreAction(new Command("head", "Print the chain's head, to keep somewhere else."), Head));
        Add(SetStoreAction(new Command("export", "Write one decision as a file that verifies on another machine.") { decision, output }, Export));
    }

    private static async Task<ExitCode> Head(CommandContext context)
    {
        context.Output.WriteLine(ChainCheck.Head(await context.Get<AuditLog>().All()));
        return ExitCode.Done;
    }

    private static async Task<List<TrailRow>> Rows(CommandContext context)
    {
        var (trail, rows) = (context.Get<AuditTrail>(), new List<TrailRow>());
        foreach (var entry in await context.Get<AuditLog>().All())
        {
            rows.Add(await trail.RowOf(entry));
        }

        return rows;
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "DECISION DATE KIND RECORDED POLLUTION SUBSIDY RUN BY PROPOSAL",
        (await Rows(context)).Select(row => new object?[]
        {
            row.Number, Sql.Key(row.Date), row.Kind, Time(row.RecordedAt),
            FormatWhole(row.Pollution), FormatWhole(row.Subsidy), row.RunId, row.By, ProposalOf(row),
        }));

    private static string? ProposalOf(TrailRow row) => row switch
    {
        { Answers: { } proposal } => $"decision {proposal.Number}, {Origin(proposal.IsOwnScheme)}, subsidy {FormatWhole(proposal.Subsidy)}",
        { IsOwnScheme: { } isOwn } => Origin(isOwn),
        _ => null,
    };

    private static string Origin(bool isOwnScheme) => isOwnScheme ? "entered" : "designed";

    private static string? FormatWhole(double? figure) => figure is null ? null : $"{figure:0}";

    private static string Describe(object settlement, int documents) => settlement switch
    {
        Closing closing => $"closing {closing.From:O} to {closing.Until:O}: {documents} documents intact, " +
            $"and {closing.Total.Loads:N0} loads priced again, for a subsidy of {closing.Total.Subsidy:N2}.",
        LedgerAct act => $"a {Codes.Of(act.Kind)} by {act.By}: {documents} documents intact, and priced again, for a change in subsidy of " +
            $"{act.Change.Subsidy:N2}. Its reason: {act.Reason}",
        Payment { Withdraws: { } number } payment => $"the withdrawal of payment {number} by {payment.By}. Its reason: {payment.Reference}",
        Payment payment => $"payment {payment.Number}, recorded by {payment.By}: {Math.Abs(payment.FromCity):N2} for period {payment.Period}.",
        _ => throw new UnreachableException(),
    };

    private static ExitCode Print(AuditReport report, string? savedHead, TextWriter output)
    {
        foreach (var (entry, record, ruling, documents, _) in report.Decisions.Where(decision => decision.Record is not null))
        {
            output.WriteLine($"Decision {entry.Number}, for {record!.Date:O}: {documents.Count} documents intact, " +
                $"plans valid, and {record.Figures.Count} figures and bounds recomputed.");
            if (ruling is not null)
            {
                output.WriteLine($"  {(ruling.IsApproval() ? "Approved" : "Rejected")} by {ruling.By}: {ruling.Reason.ReplaceLineEndings(" ")}");
            }
        }

        foreach (var decision in report.Decisions.Where(decision => decision is { Settlement: not null, Faults: [] }))
        {
            output.WriteLine($"Decision {decision.Entry.Number}, {InputText.Printable(Describe(decision.Settlement!, decision.DocumentIds.Count))}");
        }

        report.Faults.ToList().ForEach(fault => output.WriteLine($"FAILED: {fault}"));
        if (report.Faults.Count > 0)
        {
            output.WriteLine($"The audit found {report.Faults.Count} {(report.Faults.Count == 1 ? "fault" : "faults")}.");
            return ExitCode.CheckFailed;
        }

        output.WriteLine($"The chain of {report.Chain.Count} {(report.Chain.Count == 1 ? "decision" : "decisions")} is intact.");
        if (report.Chain.FirstOrDefault(entry => entry.Hash == savedHead) is { } kept)
        {
            output.WriteLine($"The kept head is decision {kept.Number}.");
        }

        output.WriteLine($"Head: {ChainCheck.Head(report.Chain)}");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Verify(ParseResult args)
    {
        var (kept, console) = (args.GetValue(head)?.Trim().ToLowerInvariant(), args.InvocationConfiguration.Output);
        if (kept is not null && (kept.Length != 64 || !kept.All(char.IsAsciiHexDigit)))
        {
            throw new BadInputException($"--head is '{kept}', and must be the 64 characters that cw audit head prints");
        }

        if (args.GetValue(file) is { } path)
        {
            return Print(await DecisionFile.Check(path, kept), kept, console);
        }

        await using var services = Store.Open(args);
        return Print(await new CommandContext(args, services).Get<StoreAudit>().Check(kept), kept, console);
    }

    private async Task<ExitCode> Export(CommandContext context)
    {
        var (selector, path, rows) = (context.Args.GetValue(decision), context.Args.GetRequiredValue(output), await Rows(context));
        var orders = rows.Where(row => row is { Reason: null, RunId: not null }).ToList();
        var row = rows.LastOrDefault(row => selector is null || selector == $"{row.Number}")
            ?? orders.OrderBy(row => row.Kind is not ("study" or "tariff"))
                .LastOrDefault(row => selector == $"{row.RunId}" || selector == Sql.Key(row.Date))
            ?? throw new BadInputException($"there is no decision{(selector is null ? "" : $" '{selector}'")}; cw audit list lists them");
        var (zip, report) = await context.Get<AuditTrail>().Export(row.Number);
        OutputFolder.WriteOne(path, zip);
        context.Output.WriteLine($"Wrote decision {row.Number}, for {row.Date:O}, to {path}.");
        context.Output.WriteLine($"Head: {ChainCheck.Head(report.Chain)}");
        return ExitCode.Done;
    }
}
