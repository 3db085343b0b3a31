using System.Globalization;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>Ticket files to settle, with all that comes with them.</summary>
/// <param name="Settings">For reading the files, and for the service date of a time.</param>
internal sealed record TicketIntake(IReadOnlyList<NamedFile> Files, Settings Settings, string? By)
{
    public GivenTerms? Given { get; init; }

    public ILookup<DateOnly, SampledTrack>? Tracks { get; init; }

    /// <summary>An inbox file's idempotency key.</summary>
    public string? Receipt { get; init; }

    /// <summary>Whether to work everything out, and record nothing.</summary>
    public bool IsDryRun { get; init; }
}

/// <summary>Makes every change to the ledger's tickets. Each is one transaction, so a crash leaves all of it or none.</summary>
internal sealed class SettlementService(LedgerRepository ledger, TermsFinder terms, DocumentStore store, TimeProvider clock) : IDisposable
{
    public const int MaxRulingTickets = 1000;
    private const int MaxAttempts = 5;

    private readonly SemaphoreSlim turn = new(1);

    /// <exception cref="BadInputException">If any ticket cannot be read. None is then recorded.</exception>
    public Task<SettledTickets> Settle(TicketIntake intake, ProblemList problems)
    {
        var tickets = TicketReader.Read(intake.Files, intake.Settings, problems);
        var byDate = tickets.Index().ToLookup(ticket => Survey.DateOf(ticket.Item.Time, intake.Settings));
        var dates = Limited(byDate.Select(day => day.Key).Union(intake.Tracks?.Select(day => day.Key) ?? []));
        return Change(intake.By, intake.Receipt, intake.IsDryRun, async change =>
        {
            var entries = new TicketEntry[tickets.Count];
            var (numbers, copies) = (await KnownNumbers(tickets, dates), 0);
            foreach (var date in dates)
            {
                var (earlier, own) = (await change.EarlierTerms(date), byDate[date].ToList());
                var day = await terms.For(date, intake.Given, earlier);
                var (account, dayAfter) = (await change.Account(date), await change.Account(date.AddDays(1)));
                (string Reference, bool IsCopy)[] admitted = [];
                await change.Post(day, intake.Tracks?[date] ?? [], Admit, intake.Files);
                problems.ThrowIfAny();
                foreach (var ((at, given), (reference, isCopy)) in own.Zip(admitted))
                {
                    entries[at] = isCopy ? CopyOf(account.Tickets[reference], given) : account.Tickets[reference];
                    copies += isCopy ? 1 : 0;
                }

                void Admit(DaySettlement settlement)
                {
                    if (earlier is not null && !earlier.Scheme.PricesLike(day.Scheme, day.Day))
                    {
                        settlement.Reprice();
                    }

                    admitted = settlement.Admit(own.ConvertAll(ticket => ticket.Item), change.NextNumber, numbers, dayAfter, problems);
                }
            }

            return new SettledTickets(entries, copies, change.Postings);
        });
    }

    /// <summary>Keeps the traces as evidence, and checks and charges their dates again.</summary>
    public Task<List<Posting>> AddTracks(ILookup<DateOnly, SampledTrack> tracks) => Change(by: null, receipt: null, isDryRun: false, async change =>
    {
        foreach (var date in Limited(tracks.Select(day => day.Key)))
        {
            await change.Post(await TermsKeepingPrices(change, date), tracks[date], _ => { });
        }

        return change.Postings;
    });

    /// <summary>Releases or rejects tickets: all of them, or none.</summary>
    /// <param name="fleet">The fleet of any truck that is still in none.</param>
    public Task<List<Posting>> Rule(IReadOnlyList<string> references, bool isRelease, string? by, string? reason, string? fleet)
    {
        var ruling = references.Count is >= 1 and <= MaxRulingTickets
            ? new TicketRuling(RulingText.Name(by), RulingText.Reason(reason))
            : throw new BadInputException($"a ruling must be on 1 to {MaxRulingTickets:N0} tickets");
        return Change(ruling.By, receipt: null, isDryRun: false, async change =>
        {
            var dates = change.Index.Postings.ToDictionary(row => row.Number, row => row.Date);
            foreach (var day in references.Distinct().GroupBy(reference => DateOf(reference, dates)).OrderBy(day => day.Key))
            {
                await change.Post(await TermsKeepingPrices(change, day.Key), [], settlement => day.ToList().ForEach(
                    isRelease ? reference => settlement.Release(reference, ruling, fleet) : reference => settlement.Reject(reference, ruling)));
            }

            return change.Postings;
        });
    }

    public void Dispose() => turn.Dispose();

    /// <summary>A reference begins with the number of the posting that entered its ticket.</summary>
    private static DateOnly DateOf(string? reference, Dictionary<long, DateOnly> dates) =>
        long.TryParse(reference?.Split('-')[0], CultureInfo.InvariantCulture, out var posting) && dates.TryGetValue(posting, out var date)
            ? date
            : throw new BadInputException($"there is no ticket {InputText.Quote(reference ?? "")}");

    private static List<DateOnly> Limited(IEnumerable<DateOnly> dates) => dates.Order().ToList() is { Count: <= InputLimits.Dates } ordered
        ? ordered
        : throw new BadInputException($"the tickets and traces are over the limit of {InputLimits.Dates} dates at a time");

    private static TicketEntry CopyOf(TicketEntry original, Ticket given) =>
        original.HeldFor(new Hold(HoldReason.Duplicate, $"It is a copy of {original.Reference}, and is not entered again.")) with
        {
            Ticket = original.Ticket with { Number = given.Number, File = given.File, Row = given.Row },
            Remarks = [],
        };

    private async Task<Dictionary<ulong, DateOnly>> KnownNumbers(List<Ticket> tickets, List<DateOnly> dates) =>
        dates.Count == 0 ? [] : await ledger.FindNumbers([.. tickets.Select(ticket => ticket.NumberHash())], new DateRange(dates[0], dates[^1]));

    /// <summary>Today's trucks and orders, under the scheme that the date's tickets were priced by.</summary>
    private async Task<DayTerms> TermsKeepingPrices(LedgerChange change, DateOnly date)
    {
        var earlier = await change.EarlierTerms(date);
        var current = await terms.For(date, given: null, earlier);
        return earlier is null ? current : current with { Scheme = earlier.Scheme };
    }

    /// <summary>Changes within this process take turns. If another process wins the race, the change is worked out again.</summary>
    private async Task<T> Change<T>(string? by, string? receipt, bool isDryRun, Func<LedgerChange, Task<T>> work)
    {
        await turn.WaitAsync();
        try
        {
            for (var attempt = 0; attempt < MaxAttempts; attempt++)
            {
                var change = new LedgerChange(await ledger.Index(), ledger, store, by, clock.GetUtcNow());
                var result = await work(change);
                if (isDryRun || await change.TryCommit(receipt))
                {
                    return result;
                }
            }

            throw new UnavailableException("the ledger is busy, and nothing was recorded; try again");
        }
        finally
        {
            turn.Release();
        }
    }
}
