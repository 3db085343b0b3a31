using CwPipeline.Domain;

namespace CwPipeline.Nights.Settlement;

/// <summary>The ledger's rows at one moment, oldest first.</summary>
internal sealed record LedgerIndex(IReadOnlyList<PostingRow> Postings, IReadOnlyList<ClosingRow> Closings)
{
    public ILookup<DateOnly, PostingRow> ByDate { get; } = Postings.ToLookup(row => row.Date);

    public long LastPosting => Postings is [.., var last] ? last.Number : 0;

    /// <summary>Null until a period has been closed.</summary>
    public DateOnly? FirstOpenDate => Closings is [.., var last] ? last.Until.AddDays(1) : null;

    public DateOnly BookingDate(DateOnly date) => FirstOpenDate > date ? FirstOpenDate.Value : date;

    public List<PostingRow> BookedIn(DateRange range) => [.. Postings.Where(row => range.Holds(row.BookedOn))];

    /// <summary>How many tickets of these service dates await a ruling.</summary>
    public int HeldIn(DateRange dates) => ByDate.Where(day => dates.Holds(day.Key)).Sum(day => day.Last().Held);

    /// <summary>The dates from the last closing to the latest posting. Null if nothing has been posted since.</summary>
    public DateRange? OpenPeriod() => Postings.Select(row => row.BookedOn).Where(date => !(date < FirstOpenDate)).ToList() is [_, ..] open
        ? new DateRange(FirstOpenDate ?? open.Min(), open.Max())
        : null;

    /// <summary>The dates that a caller names. An end that is left out is the open period's. Null if that leaves none.</summary>
    public DateRange? Between(DateOnly? from, DateOnly? until) =>
        from > until ? throw new BadInputException($"the period ends on {until:O}, before it begins")
        : (from ?? Earlier(OpenPeriod()?.From, until)) is { } first && (until ?? OpenPeriod()?.Until ?? from) is { } last
            ? new DateRange(first, last > first ? last : first)
            : null;

    private static DateOnly? Earlier(DateOnly? first, DateOnly? second) => first is null || second < first ? second : first;
}

/// <summary>Both ends are included.</summary>
internal sealed record DateRange(DateOnly From, DateOnly Until)
{
    public static DateRange All { get; } = new(DateOnly.MinValue, DateOnly.MaxValue);

    public bool Holds(DateOnly date) => From <= date && date <= Until;
}
