using System.CommandLine;
using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class TicketsCommand : StoreCommand
{
    private readonly Argument<string[]> references = new("REFERENCE") { Description = "As listed, such as 12-340.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> by = new("--by") { Description = "Who decides.", HelpName = "NAME", Required = true };
    private readonly Option<string> reason = new("--reason") { Description = "Why, for the record.", HelpName = "TEXT", Required = true };
    private readonly Option<string> fleet = new("--fleet") { Description = "The fleet of a truck that is in none.", HelpName = "FLEET" };

    public TicketsCommand()
        : base("tickets", "List the tickets that are held, and release or reject them.")
    {
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("release", "Pay tickets that are held.") { references, by, reason, fleet }, context => Rule(context, true)));
        Add(SetStoreAction(
            new Command("reject", "Refuse tickets. One that was paid is taken back.") { references, by, reason }, context => Rule(context, false)));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "REFERENCE DATE TICKET TRUCK SITE TONNES REASON DETAIL",
        (await context.Get<LedgerQueries>().Tickets(DateRange.All, TicketStatus.Held)).Select(row => new object?[]
        {
            row.Entry.Reference, Sql.Key(row.Date), Printable(row.Entry.Ticket.Number), Printable(row.Entry.Ticket.Truck), row.Entry.Ticket.Site,
            $"{row.Entry.Ticket.Tonnes:0.###}", row.Entry.Hold!.Code(), Printable(row.Entry.Hold.Detail),
        }));

    /// <summary>A ticket's text comes from outside, and a terminal acts on control characters.</summary>
    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private async Task<ExitCode> Rule(CommandContext context, bool isRelease)
    {
        var (args, ruled) = (context.Args, context.Args.GetRequiredValue(references));
        var postings = await context.Get<SettlementService>().Rule(
            ruled, isRelease, args.GetValue(by), args.GetValue(reason), isRelease ? args.GetValue(fleet) : null);
        context.Output.WriteLine($"{(isRelease ? "Released" : "Rejected")}: {ruled.Distinct().Count():N0}. " +
            $"The subsidy changes by {postings.Sum(posting => posting.Change().Subsidy):N2}.");
        return ExitCode.Done;
    }
}
