using System.CommandLine;
using CwPipeline.Platform;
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
        : base("audit", "Check and export the record of fee decisions.")
    {
        var verify = new Command("verify", "Check the chain and every document, then each decision's plans, prices and bounds.") { file, head };
        verify.SetAction(async (line, cancellation) => (int)await Task.Run(() => Verify(line), cancellation).WaitAsync(cancellation));
        Add(verify);
        Add(OnStore(new Command("list", "List the decisions."), List));
        Add(OnStore(new Command("head", "Print the chain's head, to keep somewhere else."), Head));
        Add(OnStore(new Command("export", "Write one decision as a file that verifies on another machine.") { decision, output }, Export));
    }

    private static async Task<ExitCode> Head(Call call)
    {
        call.Output.WriteLine(ChainCheck.Head(await call.Get<AuditLog>().All()));
        return ExitCode.Done;
    }

    private static async Task<List<(AuditEntry Entry, AuditRecord Record)>> Decisions(Call call)
    {
        List<(AuditEntry, AuditRecord)> decisions = [];
        foreach (var entry in await call.Get<AuditLog>().All())
        {
            decisions.Add((entry, await call.Get<DocumentStore>().Get<AuditRecord>(entry.RecordId)));
        }

        return decisions;
    }

    private static async Task<ExitCode> List(Call call) => Table(
        call.Output,
        "DECISION DATE KIND RECORDED POLLUTION SUBSIDY RUN",
        (await Decisions(call)).Select(row => new object?[]
        {
            row.Entry.Number, $"{row.Record.Date:O}", row.Record.Command.Request.Night is null ? "study" : "night",
            Time(Sql.Time(row.Entry.RecordedAt)),
            $"{row.Record.Figures["dispatch.pollution"]:0}", $"{row.Record.Figures["dispatch.subsidy"]:0}", row.Entry.RunId,
        }));

    private static ExitCode Print(AuditReport report, string? keptHead, TextWriter output)
    {
        foreach (var (entry, record, documents, _) in report.Decisions.Where(decision => decision.Record is not null))
        {
            output.WriteLine($"Decision {entry.Number}, for {record!.Date:O}: {documents.Count} documents intact, " +
                $"plans valid, and {record.Figures.Count} figures and bounds recomputed.");
        }

        report.Faults.ToList().ForEach(fault => output.WriteLine($"FAILED: {fault}"));
        if (report.Faults.Count > 0)
        {
            output.WriteLine($"The audit found {report.Faults.Count} {(report.Faults.Count == 1 ? "fault" : "faults")}.");
            return ExitCode.CheckFailed;
        }

        output.WriteLine($"The chain of {report.Chain.Count} {(report.Chain.Count == 1 ? "decision" : "decisions")} is intact.");
        if (report.Chain.FirstOrDefault(entry => entry.Hash == keptHead) is { } kept)
        {
            output.WriteLine($"The kept head is decision {kept.Number}.");
        }

        output.WriteLine($"Head: {ChainCheck.Head(report.Chain)}");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Verify(ParseResult line)
    {
        var (kept, console) = (line.GetValue(head)?.Trim().ToLowerInvariant(), line.InvocationConfiguration.Output);
        if (kept is not null && (kept.Length != 64 || !kept.All(char.IsAsciiHexDigit)))
        {
            throw new BadInputException($"--head is '{kept}', and must be the 64 characters that cw audit head prints");
        }

        if (line.GetValue(file) is { } path)
        {
            return Print(await DecisionFile.Check(path, kept), kept, console);
        }

        await using var services = Store.Open(line);
        return Print(await new Call(line, services).Get<StoreAudit>().Check(kept), kept, console);
    }

    private async Task<ExitCode> Export(Call call)
    {
        var (wanted, path, store) = (call.Line.GetValue(decision), call.Line.GetRequiredValue(output), call.Get<DocumentStore>());
        var chain = await call.Get<AuditLog>().All();
        var entry = chain.LastOrDefault(entry => wanted is null || wanted == $"{entry.Number}" || wanted == entry.RunId)
            ?? (await Decisions(call)).OrderBy(row => row.Record.Command.Request.Night is not null)
                .LastOrDefault(row => wanted == $"{row.Record.Date:O}").Entry
            ?? throw new BadInputException($"there is no decision{(wanted is null ? "" : $" '{wanted}'")}; cw audit list lists them");
        var audited = await new Auditor(store).Check(entry);
        if (ChainCheck.Faults(chain, null).Concat(audited.Faults).ToList() is [_, ..] faults)
        {
            throw new CheckFailedException(string.Join('\n', faults.Append("nothing was written")));
        }

        using var zip = new MemoryStream();
        await DecisionFile.Write(zip, audited, chain, store);
        OutputFolder.WriteOne(path, zip.ToArray());
        call.Output.WriteLine($"Wrote decision {entry.Number}, for {audited.Record!.Date:O}, to {path}.");
        call.Output.WriteLine($"Head: {ChainCheck.Head(chain)}");
        return ExitCode.Done;
    }
}
