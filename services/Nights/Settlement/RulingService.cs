using System.Globalization;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;

namespace CwPipeline.Nights.Settlement;

/// <summary>A person's wish to release or reject tickets: those that are named, or all that are held for one reason.</summary>
internal sealed record RulingOrder(bool IsRelease, string? By, string? Reason)
{
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>The status in which the person saw the named tickets. By default a release expects held, and a rejection held or paid.</summary>
    public TicketStatus? Expected { get; init; }

    public HoldReason? HeldAs { get; init; }

    /// <summary>The service dates for <see cref="HeldAs"/>.</summary>
    public DateRange Dates { get; init; } = DateRange.All;

    /// <summary>How many tickets the person saw for <see cref="HeldAs"/>. The ruling is refused if there are now more or fewer.</summary>
    public int? Count { get; init; }

    /// <summary>The fleet of any truck that is still in none.</summary>
    public string? Fleet { get; init; }

    /// <summary>Whether a release pays each ticket beside any like it on another date, and not in its place.</summary>
    public bool IsOwnLoad { get; init; }
}

/// <param name="Ruled">The tickets that were released and are now paid, or were rejected.</param>
/// <param name="StillHeld">Of a release by reason, those that break another rule too, or lack what a payment needs.</param>
/// <param name="Replaced">The paid tickets whose place a released correction has taken.</param>
/// <param name="SubsidyChange">With any change in diesel charges and in other tickets.</param>
internal sealed record RulingResult(int Ruled, int StillHeld, IReadOnlyList<string> Replaced, decimal SubsidyChange);

/// <summary>Releases or rejects tickets, all or none, and puts the ruling in the audit trail.</summary>
internal sealed class RulingService(LedgerWriter writer, TicketSearch search)
{
    public const int MaxReferences = 1000;

    public async Task<RulingResult> Rule(RulingOrder order)
    {
        var ruling = new TicketRuling(RulingText.Name(order.By), RulingText.Reason(order.Reason))
        {
            Waives = order is { IsRelease: true, HeldAs: { } waived } ? [waived] : null,
        };
        if (order.HeldAs is null ? order.References.Count is < 1 or > MaxReferences : order.References.Count > 0)
        {
            throw new BadInputException($"a ruling must name either 1 to {MaxReferences:N0} tickets, or the reason for which they are held");
        }

        return (await writer.Change(ruling.By, isDryRun: false, async change =>
        {
            var chosen = order.HeldAs is { } reason ? await HeldAs(reason, order, change) : await Named(order, change);
            var ruled = order.IsRelease ? await Release(chosen, order, ruling, change) : Reject(chosen, ruling);
            await change.Post();
            change.Record(order.IsRelease ? LedgerActKind.Release : LedgerActKind.Rejection, ruling.Reason, ruled);
            var stillHeld = chosen.Count(ticket => ticket.Entry.Status == TicketStatus.Held);
            var replaced = change.Postings.SelectMany(posting => posting.Tickets)
                .Where(entry => entry is { ReplacedBy: not null, Reversed: not null });
            return new RulingResult(chosen.Count - stillHeld, stillHeld, [.. replaced.Select(entry => entry.Reference)], change.Total.Subsidy);
        })).Result;
    }

    private static async Task<List<FiledTicket>> Named(RulingOrder order, LedgerChange change)
    {
        var (dates, named) = (change.Index.Postings.ToDictionary(row => row.Number, row => row.Date), new List<FiledTicket>());
        foreach (var reference in order.References.Distinct())
        {
            // A reference begins with the number of the posting that entered its ticket.
            var isNumber = long.TryParse(reference?.Split('-')[0], CultureInfo.InvariantCulture, out var posting);
            var account = isNumber && dates.TryGetValue(posting, out var date) ? (await change.Open(date)).Account : null;
            var entry = account?.Find(reference!) ?? throw new BadInputException($"there is no ticket {InputText.Quote(reference ?? "")}");
            RequireExpected(entry, order);
            named.Add(new FiledTicket(account, entry));
        }

        return named;
    }

    /// <summary>So that a ruling from a page that has gone stale cannot undo another person's.</summary>
    private static void RequireExpected(TicketEntry entry, RulingOrder order)
    {
        var expected = order.Expected ?? (!order.IsRelease && entry.Status == TicketStatus.Paid ? TicketStatus.Paid : TicketStatus.Held);
        if (entry.Status == (order.IsRelease ? TicketStatus.Paid : TicketStatus.Rejected))
        {
            throw new ConflictException(
                order.IsRelease ? $"the ticket {entry.Reference} is paid already" : $"the ticket {entry.Reference} is rejected already");
        }

        if (entry.Status != expected)
        {
            throw new ConflictException(
                $"the ticket {entry.Reference} is {Codes.Of(entry.Status)}, and the ruling expects it to be {Codes.Of(expected)}; look at it again");
        }
    }

    private static List<string> Reject(List<FiledTicket> tickets, TicketRuling ruling)
    {
        tickets.ForEach(ticket => ticket.Set(ticket.Entry with
        {
            Status = TicketStatus.Rejected,
            Ruling = ruling with { UndoesRelease = ticket.Entry is { Ruling: not null, Status: TicketStatus.Paid or TicketStatus.Held } },
            ReplacedBy = null,
        }));
        return tickets.ConvertAll(ticket => ticket.Reference);
    }

    private static async Task<List<string>> Release(List<FiledTicket> tickets, RulingOrder order, TicketRuling ruling, LedgerChange change)
    {
        var booked = tickets.Select(ticket => ticket.Date).Distinct().SelectMany(date => change.Index.ByDate[date])
            .SelectMany(row => new[] { row.Date, row.BookedOn }).ToList();
        await change.OpenNamesakes(tickets.Select(ticket => ticket.Ticket), new DateRange(booked.Min(), booked.Max()));
        var release = new TicketRelease(new TicketVersions(change.Accounts.Values), ruling, order.Fleet, change.Now) { IsOwnLoad = order.IsOwnLoad };
        List<string> released = [];

        // Of two versions of one ticket, the later is then the one that stands.
        tickets.Sort((one, other) => one.Arrival.CompareTo(other.Arrival));
        foreach (var ticket in tickets)
        {
            var terms = await change.Terms(ticket.Date);
            if (release.AsPaid(ticket.Entry, terms) is { } paid)
            {
                release.Pay(ticket, paid);
                released.Add(ticket.Reference);
            }
            else if (order.HeldAs is null || (released.Count == 0 && ticket == tickets[^1]))
            {
                throw new BadInputException(release.FleetOf(ticket.Entry, terms) is null && ticket.Ticket.Truck is not ""
                    ? $"the truck of {ticket.Reference} is in no fleet; name one of {string.Join(", ", terms.Fleets.Keys)}"
                    : $"{ticket.Reference} cannot be paid without a truck, a known site, a past time and a weight; have it sent again, or reject it");
            }
        }

        return released;
    }

    private async Task<List<FiledTicket>> HeldAs(HoldReason reason, RulingOrder order, LedgerChange change)
    {
        var (filter, held) = (new TicketFilter(TicketStatus.Held, reason), new List<FiledTicket>());
        var days = (await search.Days(change.Index, DateRange.All, filter)).FindAll(day => order.Dates.Holds(day.Date));
        LedgerQueries.RequireFew(days.Sum(day => change.Index.ByDate[day.Date].Sum(row => (long)row.Entries)));
        foreach (var (date, _) in days)
        {
            var account = (await change.Open(date)).Account;
            held.AddRange(account.Tickets.Where(filter.Takes).Select(entry => new FiledTicket(account, entry)));
        }

        return held.Count == 0 ? throw new ConflictException($"no ticket is held as {Codes.Of(reason)} on these dates")
            : held.Count != (order.Count ?? held.Count)
                ? throw new ConflictException(
                    $"{held.Count:N0} tickets are now held as {Codes.Of(reason)}, and not {order.Count:N0}; look at them again")
            : held;
    }
}
