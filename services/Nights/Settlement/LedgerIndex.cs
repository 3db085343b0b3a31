using CwPipeline.Domain;

namespace CwPipeline.Nights.Settlement;

/// <summary>The ledger's rows at one moment, oldest first.</summary>
internal sealed record LedgerIndex(IReadOnlyList<PostingRow> Postings, IReadOnlyList<ClosingRow> Closings)
{
    public ILookup<DateOnly, PostingRow> ByDate { get; } = Postings.ToLookup(row => row.Date);

    /// <summary>Each service date's latest posting, in order of date.</summary>
    public IReadOnlyList<PostingRow> Latest { get; } = [.. Postings.Reverse().DistinctBy(row => row.Date).OrderBy(row => row.Date)];

    /// <summary>The dates from the last closing to the latest posting. Null if nothing has been posted since.</summary>
    public DateRange? OpenPeriod { get; } = Open(Postings, Closings is [.., var last] ? last.Until.AddDays(1) : null);

    public long LastPosting => Postings is [.., var last] ? last.Number : 0;

    /// <summary>Null until a period has been closed.</summary>
    public DateOnly? FirstOpenDate => Closings is [.., var last] ? last.Until.AddDays(1) : null;

    public DateOnly BookingDate(DateOnly date) => FirstOpenDate > date ? FirstOpenDate.Value : date;

    public List<PostingRow> BookedIn(DateRange range) => [.. Postings.Where(row => range.Holds(row.BookedOn))];

    /// <summary>The closed period that these dates are. The first period has no beginning, so any date up to its first posting will do.</summary>
    public ClosingRow? ClosingOf(DateRange dates) => Closings.FirstOrDefault(row => row.Until == dates.Until && (row.Number == 1
        ? dates.From <= Postings.Min(posting => posting.BookedOn)
        : dates.From == Closings[row.Number - 2].Until.AddDays(1)));

    /// <summary>How many tickets of these service dates await a ruling.</summary>
    public int HeldIn(DateRange dates) => Latest.Where(row => dates.Holds(row.Date)).Sum(row => row.Held);

    /// <summary>The dates that a caller names. An end that is left out is the open period's. Null if that leaves none.</summary>
    public DateRange? Between(DateOnly? from, DateOnly? until)
    {
        var named = DateRange.Of(from, until);
        return (from ?? Earlier(OpenPeriod?.From, until)) is { } first && (until ?? OpenPeriod?.Until ?? from) is { } last
            ? named with { From = first, Until = last > first ? last : first }
            : null;
    }

    private static DateRange? Open(IEnumerable<PostingRow> postings, DateOnly? first) =>
        postings.Select(row => row.BookedOn).Where(date => !(date < first)).ToList() is [_, ..] open ? new(first ?? open.Min(), open.Max()) : null;

    private static DateOnly? Earlier(DateOnly? first, DateOnly? second) => first is null || second < first ? second : first;
}

/// <summary>Both ends are included.</summary>
internal sealed record DateRange(DateOnly From, DateOnly Until)
{
    public static DateRange All { get; } = new(DateOnly.MinValue, DateOnly.MaxValue);

    /// <summary>An end that is left out is open.</summary>
    public static DateRange Of(DateOnly? from, DateOnly? until) => from > until
        ? throw new BadInputException($"the period ends on {until:O}, before it begins")
        : new(from ?? All.From, until ?? All.Until);

    public bool Holds(DateOnly date) => From <= date && date <= Until;
}
