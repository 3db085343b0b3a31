using System.CommandLine;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

internal sealed class TicketsCommand : StoreCommand
{
    private readonly Argument<string[]> references =
        new("REFERENCE") { Description = "As listed, such as 12-340.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> by = CommonOptions.By("Who decides."), reason = CommonOptions.Reason();
    private readonly Option<string> fleet = new("--fleet") { Description = "The fleet of a truck that is in none.", HelpName = "FLEET" };
    private readonly Option<string> heldAs = new("--held-as") { Description = "All tickets that are held for this reason.", HelpName = "REASON" };
    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first service date.");
    private readonly Option<DateOnly?> until = CommonOptions.Date("--until", "The last service date.");
    private readonly Option<bool> ownLoad = new("--own-load") { Description = "Pay it beside a like ticket of another date, and not instead." };
    private readonly Option<int?> count = new("--count") { Description = "With --held-as: stop unless there are this many.", HelpName = "N" };
    private readonly Option<string> search = new("--search") { Description = "Part of a ticket's number, truck or site.", HelpName = "TEXT" };
    private readonly Option<double?> limit =
        CommonOptions.Number("--limit", "N", 1, LedgerQueries.MaxEntries, "List only the first so many.", whole: true);

    private readonly Option<string> status = new("--status")
    {
        Description = "held, paid, rejected, cancelled, replaced or all. By default held, or with --search all.",
        HelpName = "STATUS",
    };

    private readonly Option<string> expect = new("--expect")
    {
        Description = "The status that the tickets must have. By default held, or for a rejection held or paid.",
        HelpName = "STATUS",
    };

    public TicketsCommand()
        : base("tickets", "List tickets, by default those that are held, and release or reject them.")
    {
        Array.ForEach<Option>([status, heldAs, search, from, until, limit], Options.Add);
        SetStoreAction(this, List);
        Add(SetStoreAction(
            new Command("release", "Pay tickets. A correction replaces its original.")
            {
                references, by, reason, expect, heldAs, from, until, count, fleet, ownLoad,
            },
            context => Rule(context, isRelease: true)));
        Add(SetStoreAction(
            new Command("reject", "Refuse tickets. One that was paid is taken back.") { references, by, reason, expect, heldAs, from, until, count },
            context => Rule(context, isRelease: false)));
    }

    private DateRange Dates(ParseResult args) => DateRange.Of(args.GetValue(from), args.GetValue(until));

    private async Task<ExitCode> List(CommandContext context)
    {
        var (args, text) = (context.Args, context.Args.GetValue(search));
        var wanted = args.GetValue(status) ?? (text is null ? "held" : "all");
        var filter = new TicketFilter(
            wanted == "all" ? null : Codes.Parse<TicketStatus>(wanted, status.Name),
            Codes.Parse<HoldReason>(args.GetValue(heldAs), heldAs.Name), Text: text);
        var (items, total) = await context.Get<TicketSearch>().Page(
            await context.Get<LedgerRepository>().Index(), Dates(args), filter, 0, (int)(args.GetValue(limit) ?? LedgerQueries.MaxEntries));
        var isHeld = filter.Status == TicketStatus.Held;
        PrintTable(
            context.Output, $"REFERENCE DATE TICKET TRUCK SITE TONNES {(isHeld ? "" : "STATUS ")}REASON DETAIL", items.Select(row => (object?[])
        [
            row.Entry.Reference, Sql.Key(row.Date), Cell(row.Entry.Ticket.Number), Cell(row.Entry.Ticket.Truck), Cell(row.Entry.Ticket.Site),
            $"{row.Entry.Ticket.Tonnes:0.###}", .. isHeld ? Array.Empty<string>() : [Codes.Of(row.Entry.Status)], row.Entry.Hold?.Code(),
            Cell(StatementColumns.Reason(row.Entry, Localizer.English)),
        ]));
        if (total > items.Count)
        {
            context.Output.WriteLine($"These are the first {items.Count:N0} of {total:N0}.");
        }

        return ExitCode.Done;

        static string? Cell(string text) => text is "" ? null : InputText.Printable(text);
    }

    private async Task<ExitCode> Rule(CommandContext context, bool isRelease)
    {
        var args = context.Args;
        var result = await context.Get<RulingService>().Rule(new RulingOrder(isRelease, args.GetValue(by), args.GetValue(reason))
        {
            References = args.GetValue(references) ?? [],
            Expected = Codes.Parse<TicketStatus>(args.GetValue(expect), expect.Name),
            HeldAs = Codes.Parse<HoldReason>(args.GetValue(heldAs), heldAs.Name),
            Dates = Dates(args),
            IsOwnLoad = isRelease && args.GetValue(ownLoad),
            Count = args.GetValue(count),
            Fleet = isRelease ? args.GetValue(fleet) : null,
        });
        context.Output.WriteLine($"{(isRelease ? "Released" : "Rejected")}: {result.Ruled:N0}. The subsidy changes by {result.SubsidyChange:N2}.");
        if (result.Replaced.Count > 0)
        {
            context.Output.WriteLine($"Replaced, and no longer paid: {string.Join(", ", result.Replaced)}.");
        }

        if (result.StillHeld > 0)
        {
            context.Output.WriteLine($"Still held, for another reason or for want of a fact: {result.StillHeld:N0}.");
        }

        return ExitCode.Done;
    }
}
