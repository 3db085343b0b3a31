namespace CwPipeline.Core.Settlement;

/// <summary>Enters the tickets of one intake in their dates' accounts, and works out what they correct or cancel.</summary>
/// <param name="accounts">Those of the tickets' dates, of every date that may hold one of their numbers, and of the day before a reversal.</param>
internal sealed class TicketAdmission(IReadOnlyDictionary<DateOnly, DayAccount> accounts)
{
    private readonly TicketVersions versions = new(accounts.Values);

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

    /// <summary>Exports list their rows in any order, so cancellations are taken first, then unfinished rows, and then whole ones.</summary>
    private void Link(List<FiledTicket> entered)
    {
        var waiting = entered.ToHashSet();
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
        var matcher = new ReversalMatcher(accounts, versions);
        var references = new Lazy<HashSet<string>>(() => [.. entered.Select(each => each.Reference)]);
        var early = accounts.Values.SelectMany(account => account.Tickets
            .Where(entry => entry is { Status: TicketStatus.Held, Ticket.Tonnes: < 0 }).Select(entry => new FiledTicket(account, entry)));
        matcher.Reverse([.. early], load => references.Value.Contains(load.Reference));
        matcher.Reverse(entered.FindAll(ticket => ticket.Ticket.IsReversal() && ticket.Entry.Status != TicketStatus.Cancelled), _ => true);
    }

    private static void CancelVersions(FiledTicket cancellation, List<FiledTicket> known)
    {
        var meant = known.FindAll(other => !other.Ticket.IsCancellation() || other.Entry.Ruling is not null)
            .FindAll(other => cancellation.IsVersionOf(other) && cancellation.Agreements(other) > 0);
        if (meant.Count == 0 && cancellation.Ticket.IsReversal()
            && known.Find(other => other.Date == cancellation.Date && other.Ticket.Tonnes == cancellation.Ticket.Tonnes
                && cancellation.IsVersionOf(other)) is { } first)
        {
            cancellation.Repeat(first);
        }

        // Where numbers start again each day, only the day's own is meant, and any version of it whose date was wrong.
        var hasOwn = meant.Exists(other => other.Date == cancellation.Date);
        meant.FindAll(other => !hasOwn || other.Date == cancellation.Date || other.Ticket.Time.TimeOfDay == cancellation.Ticket.Time.TimeOfDay)
            .ForEach(cancellation.Cancels);
    }

    private static void CompareWithVersions(FiledTicket ticket, List<FiledTicket> known)
    {
        var earlier = known.FindAll(ticket.IsVersionOf);
        if (earlier.Find(other => other.Ticket.IsCancellation() && other.Entry.Ruling is null && ticket.AgreesOnTruck(other)
            && ticket.AgreesOnWeight(other) && (other.Date == ticket.Date || other.Ticket.Tonnes != 0)) is { } cancellation)
        {
            cancellation.Cancels(ticket);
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
                ticket.HoldAsDuplicate(
                    $"Its site gave the same number to {repeated.Reference}, of {repeated.Date:O}, with the same truck or weight.");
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
