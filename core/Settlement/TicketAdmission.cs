namespace CwPipeline.Core.Settlement;

/// <summary>Enters the tickets of one intake in their dates' accounts, and works out what they correct or cancel.</summary>
/// <param name="accounts">Those of the tickets' dates, of every date that may hold one of their numbers, and of the day before a reversal.</param>
internal sealed class TicketAdmission(IReadOnlyDictionary<DateOnly, DayAccount> accounts)
{
    private readonly TicketVersions versions = new(accounts.Values);

    /// <summary>The new tickets that are still to be compared with the others.</summary>
    private readonly HashSet<FiledTicket> waiting = [];

    /// <param name="postingOf">The number of the posting that will hold a date's changes. References begin with it.</param>
    public AdmittedTicket[] Admit(IReadOnlyList<IncomingTicket> tickets, Func<DateOnly, long> postingOf)
    {
        var (admitted, entered) = (new AdmittedTicket[tickets.Count], new List<FiledTicket>());
        foreach (var day in tickets.Index().OrderBy(ticket => ticket.Item.Entry.Ticket.Time).GroupBy(ticket => ticket.Item.Date))
        {
            var (account, count) = (accounts[day.Key], 0);
            foreach (var (at, (_, entry, namesMaterial)) in day)
            {
                var incoming = new FiledTicket(account, entry);
                if (versions.Namesakes(incoming).Find(other => incoming.IsCopyOf(other, namesMaterial)) is { } original)
                {
                    admitted[at] = new AdmittedTicket(original, Copy: entry.Ticket);
                    continue;
                }

                versions.RequireFewNamesakes(incoming);
                var named = entry with { Reference = $"{postingOf(day.Key)}-{++count}" };
                account.Set(named);
                entered.Add(new FiledTicket(account, named));
                versions.Add(entered[^1]);
                admitted[at] = new AdmittedTicket(entered[^1], Copy: null);
            }
        }

        Link(entered);
        return admitted;
    }

    /// <summary>An unfinished or misread row, which its next version simply takes the place of.</summary>
    private static bool IsProvisional(TicketEntry entry) =>
        entry is { Status: TicketStatus.Held or TicketStatus.Paid, Ruling: null, Ticket.Flaws: { } flaws } && !entry.Ticket.IsCancellation()
        && flaws.Any(flaw => flaw.Reason is HoldReason.Incomplete or HoldReason.BadTime or HoldReason.BadWeight or HoldReason.Unclear)
        && !entry.Ticket.Has(HoldReason.Duplicate);

    private static void Cancel(FiledTicket ticket, FiledTicket cancellation)
    {
        ticket.Cancel($"The weighbridge has cancelled it, in {cancellation.Reference}.");
        if (cancellation.Ticket.Tonnes < 0)
        {
            cancellation.Cancel($"It reverses {ticket.Reference}.");
        }
    }

    /// <summary>Exports list their rows in any order, so cancellations are taken first, then unfinished rows, and then whole ones.</summary>
    private void Link(List<FiledTicket> entered)
    {
        waiting.UnionWith(entered);
        foreach (var ticket in entered.OrderBy(ticket => ticket.Ticket.IsCancellation() ? 0 : ticket.Ticket.Flaws is null ? 2 : 1))
        {
            waiting.Remove(ticket);
            var known = versions.Namesakes(ticket).FindAll(other => !waiting.Contains(other) && other.Entry.Status != TicketStatus.Replaced);
            if (ticket.Ticket.IsCancellation())
            {
                CancelVersions(ticket, known);
            }
            else if (known.Count > 0)
            {
                CompareWithVersions(ticket, known);
            }
        }

        // A reversal that came before its load is still held, and may mean one of the new tickets.
        var early = accounts.Values.SelectMany(account => account.Tickets
            .Where(entry => entry is { Status: TicketStatus.Held, Ticket.Tonnes: < 0 }).Select(entry => new FiledTicket(account, entry))).ToList();
        ReverseByWeight(early, among: early.Count == 0 ? null : [.. entered.Select(ticket => ticket.Reference)]);
        ReverseByWeight(entered.FindAll(ticket => ticket.Ticket.Tonnes < 0 && ticket.Entry.Status != TicketStatus.Cancelled));
    }

    private static void CancelVersions(FiledTicket cancellation, List<FiledTicket> known)
    {
        var meant = known.FindAll(other => !other.Ticket.IsCancellation() || other.Entry.Ruling is not null)
            .FindAll(other => cancellation.IsVersionOf(other) && cancellation.Agreements(other) > 0);

        if (meant.Count == 0 && cancellation.Ticket.Tonnes < 0
            && known.Find(other => other.Date == cancellation.Date && other.Ticket.Tonnes == cancellation.Ticket.Tonnes
                && cancellation.IsVersionOf(other)) is { } first)
        {
            cancellation.Cancel($"It repeats the reversal {first.Reference}.");
        }

        // Where numbers start again each day, only the day's own is meant, and any version of it whose date was wrong.
        var hasOwn = meant.Exists(other => other.Date == cancellation.Date);
        meant.FindAll(other => !hasOwn || other.Date == cancellation.Date || other.Ticket.Time.TimeOfDay == cancellation.Ticket.Time.TimeOfDay)
            .ForEach(other => Cancel(other, cancellation));
    }

    private static void CompareWithVersions(FiledTicket ticket, List<FiledTicket> known)
    {
        var earlier = known.FindAll(ticket.IsVersionOf);
        if (earlier.Find(other => other.Ticket.IsCancellation() && other.Entry.Ruling is null && ticket.AgreesOnTruck(other)
            && ticket.AgreesOnWeight(other) && (other.Date == ticket.Date || other.Ticket.Tonnes != 0)) is { } cancellation)
        {
            Cancel(ticket, cancellation);
        }
        else if (earlier.Where(other => !IsProvisional(other.Entry)).MaxBy(other => other.Entry.Status == TicketStatus.Paid) is { } corrected)
        {
            ticket.HoldAsDuplicate($"It corrects {corrected.Reference}, and replaces it if it is released.");
        }
        else
        {
            earlier.ForEach(other => other.ReplaceWith(ticket));
            if (known.Except(earlier).FirstOrDefault(other => ticket.Repeats(other) && !other.Ticket.IsCancellation()) is { } repeated)
            {
                ticket.HoldAsDuplicate($"Its site gave the same number to {repeated.Reference}, of {repeated.Date:O}, with the same truck or weight.");
            }
        }
    }

    /// <summary>A reversal may have a number of its own. It then takes back its truck's last load of that weight, that day or the day before.</summary>
    private void ReverseByWeight(List<FiledTicket> reversals, HashSet<string>? among = null)
    {
        foreach (var day in reversals.GroupBy(reversal => reversal.Date))
        {
            var loads = new[] { day.Key.AddDays(-1), day.Key }.Where(accounts.ContainsKey).SelectMany(date => accounts[date].Tickets, (date, entry) => (date, entry))
                .Where(each => each.entry is { Status: not (TicketStatus.Cancelled or TicketStatus.Replaced), Ticket.Tonnes: > 0 })
                .Where(each => !each.entry.Ticket.IsCancellation() && among?.Contains(each.entry.Reference) != false)
                .Select(each => new FiledTicket(accounts[each.date], each.entry)).OrderBy(load => load.Ticket.Time)
                .GroupBy(load => (load.Ticket.Site, load.Ticket.Truck, load.Ticket.Tonnes)).ToDictionary(alike => alike.Key, alike => alike.ToList());
            foreach (var reversal in day)
            {
                if (loads.GetValueOrDefault((reversal.Ticket.Site, reversal.Ticket.Truck, -reversal.Ticket.Tonnes)) is { } alike
                    && alike.FindLast(load => load.Ticket.Time <= reversal.Ticket.Time && load.Entry.Status != TicketStatus.Cancelled) is { } last)
                {
                    versions.Of(last).FindAll(other => other.Ticket.Tonnes == last.Ticket.Tonnes && !other.Ticket.IsCancellation()
                        && other.Entry.Status is not (TicketStatus.Cancelled or TicketStatus.Replaced)).ForEach(other => Cancel(other, reversal));
                    Cancel(last, reversal);
                }
            }
        }
    }
}

/// <param name="Copy">Set if the row is a plain copy of that entry, and so was not entered again.</param>
internal readonly record struct AdmittedTicket(FiledTicket Filed, Ticket? Copy)
{
    public bool IsCopy => Copy is not null;

    /// <summary>What has become of the row, once its day has been judged.</summary>
    public TicketEntry Outcome() => Copy is null
        ? Filed.Entry
        : Filed.Entry.Judged(new Hold(HoldReason.Duplicate, $"It is a copy of {Filed.Reference}, and is not entered again.")) with
        {
            Ticket = Filed.Entry.Ticket with { Number = Copy.Number, File = Copy.File, Row = Copy.Row },
            ReplacedBy = null,
            Remarks = [],
        };
}
