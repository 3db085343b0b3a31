using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>One row of the audit trail, as a list shows it.</summary>
/// <param name="Kind">
/// night, proposal, approved, rejected, reissue, replan, tariff or study; from the ledger, closing, release, rejection, repricing, payment or
/// withdrawal; or damaged if its record cannot be read.
/// </param>
/// <param name="RunId">For an approval or rejection, the run that made the proposal.</param>
internal sealed record TrailRow(long Number, string Kind, DateTimeOffset RecordedAt, string Hash, DateOnly? Date = null, Guid? RunId = null)
{
    /// <summary>That of the orders under the row's own scheme, be it only proposed, or of a tariff's mean day. So is the subsidy.</summary>
    public double? Pollution { get; init; }

    public double? PollutionAtMarketFee { get; init; }

    public double? Subsidy { get; init; }

    /// <summary>The orders that the run gave. Beside a proposal, they follow the scheme that was in force.</summary>
    public OrderFigures? Orders { get; init; }

    /// <summary>For a proposal or a tariff, whether a person entered it.</summary>
    public bool? IsOwnScheme { get; init; }

    /// <summary>For an approval or rejection, what it answers. Null if that record is damaged.</summary>
    public AnsweredProposal? Answers { get; init; }

    /// <summary>For a release, a rejection or a repricing. The row's subsidy is then the change that it made.</summary>
    public RuledTickets? Tickets { get; init; }

    public Payment? Payment { get; init; }

    public string? By { get; init; }

    public string? Reason { get; init; }
}

/// <param name="From">The first service date that changed. The row's own is the last.</param>
/// <param name="References">The first few.</param>
internal sealed record RuledTickets(DateOnly From, int Count, IReadOnlyList<string> References)
{
    public const int MaxShown = 10;
}

internal sealed record OrderFigures(double Pollution, double Subsidy);

/// <summary>The proposal or tariff that a ruling answers, as its own row gives it.</summary>
internal sealed record AnsweredProposal(long Number, string Kind, bool IsOwnScheme, double? Pollution, double? Subsidy);

/// <summary>Lists and exports the audit trail.</summary>
internal sealed class AuditTrail(AuditLog log, DocumentStore store)
{
    public async Task<TrailRow> RowOf(AuditEntry entry)
    {
        var (document, row) = (await store.Find(entry.RecordId), new TrailRow(entry.Number, "damaged", Sql.Time(entry.RecordedAt), entry.Hash));
        return document switch
        {
            { IsIntact: true, Kind: nameof(AuditRecord) } => Describe(row, document.Read<AuditRecord>()),
            { IsIntact: true, Kind: nameof(Ruling) } when document.Read<Ruling>() is var ruling => row with
            {
                Kind = ruling.IsApproval() ? "approved" : "rejected",
                Date = ruling.Date,
                RunId = ruling.ProposalRun,
                Answers = await AnsweredBy(ruling),
                By = ruling.By,
                Reason = ruling.Reason,
            },
            { IsIntact: true, Kind: nameof(Closing) } when document.Read<Closing>() is var closing => row with
            {
                Kind = "closing",
                Date = closing.Until,
                Subsidy = (double)closing.Total.Subsidy,
                By = closing.By,
            },
            { IsIntact: true, Kind: nameof(LedgerAct) } when document.Read<LedgerAct>() is var act => row with
            {
                Kind = Codes.Of(act.Kind),
                Date = act.Until,
                Subsidy = (double)act.Change.Subsidy,
                By = act.By,
                Reason = act.Reason,
                Tickets = new RuledTickets(act.From, act.References.Count, [.. act.References.Take(RuledTickets.MaxShown)]),
            },
            { IsIntact: true, Kind: nameof(Payment) } when document.Read<Payment>() is var payment => row with
            {
                Kind = payment.Withdraws is null ? "payment" : "withdrawal",
                Date = payment.PaidOn,
                By = payment.By,
                Reason = payment.Reference,
                Payment = payment,
            },
            _ => row,
        };
    }

    /// <summary>Verifies one decision and the whole hash chain, without running the solver.</summary>
    public async Task<AuditReport> Verify(long number)
    {
        var chain = await log.All();
        var audited = await new Auditor(store).Check(
            chain.Find(entry => entry.Number == number) ?? throw new NotFoundException($"there is no decision {number}"));
        return new AuditReport(chain, [audited], [.. ChainCheck.Faults(chain, null), .. audited.Faults]);
    }

    /// <exception cref="CheckFailedException">If the decision does not verify.</exception>
    public async Task<(byte[] Zip, AuditReport Report)> Export(long number)
    {
        var report = await Verify(number);
        if (report.Faults.Count > 0)
        {
            throw new CheckFailedException(string.Join('\n', report.Faults.Append("nothing was written")));
        }

        using var zip = new MemoryStream();
        await DecisionFile.Write(zip, report.Decisions[0], report.Chain, store);
        return (zip.ToArray(), report);
    }

    private static TrailRow Describe(TrailRow row, AuditRecord record) => row with
    {
        Kind = record.Command.Request switch
        {
            { Tariff.Proposal: not null } => "tariff",
            { Night: null } => "study",
            { Amendment.Kind: AmendmentKind.Replan } => "replan",
            { Amendment: not null } => "reissue",
            _ => record.Figures.ContainsKey("proposal.dispatch.profit") ? "proposal" : "night",
        },
        Date = record.Date,
        RunId = record.Command.Request.RunId,
        Pollution = Figure(record, "proposal.dispatch.pollution") ?? Figure(record, "dispatch.pollution")
            ?? Figure(record, "mean.response.pollution"),
        PollutionAtMarketFee = Figure(record, "baseline.pollution") ?? Figure(record, "proposal.baseline.pollution")
            ?? Figure(record, "mean.baseline.pollution"),
        Subsidy = Figure(record, "proposal.dispatch.subsidy") ?? Figure(record, "dispatch.subsidy") ?? Figure(record, "mean.response.subsidy"),
        Orders = (Figure(record, "dispatch.pollution"), Figure(record, "dispatch.subsidy")) is ({ } pollution, { } subsidy)
            ? new OrderFigures(pollution, subsidy)
            : null,
        IsOwnScheme = record.Command.Request.Tariff is { Proposal: not null } tariff ? tariff.JudgesScheme
            : record.Figures.ContainsKey("proposal.dispatch.profit") ? false
            : null,
        By = record.Command.Request.Amendment?.By ?? record.Command.Request.Tariff?.Proposal?.By,
    };

    private static double? Figure(AuditRecord record, string name) => record.Figures.TryGetValue(name, out var figure) ? figure : null;

    private async Task<AnsweredProposal?> AnsweredBy(Ruling ruling)
    {
        if (await log.Of(ruling.ProposalRun) is not { } entry
            || await store.Find(ruling.ProposalRecordId) is not { IsIntact: true, Kind: nameof(AuditRecord) } document)
        {
            return null;
        }

        var row = Describe(new TrailRow(entry.Number, "", Sql.Time(entry.RecordedAt), entry.Hash), document.Read<AuditRecord>());
        return new AnsweredProposal(row.Number, row.Kind, row.IsOwnScheme == true, row.Pollution, row.Subsidy);
    }
}
