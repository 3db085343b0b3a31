using CwPipeline.Core.Gps;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>One file, trace, ruling or repricing, from the dates that it opens to the postings that it makes of them.</summary>
internal sealed class LedgerChange(
    LedgerIndex index, LedgerRepository ledger, TermsFinder finder, DocumentStore store, string? by, DateTimeOffset now)
{
    /// <summary>Tickets further apart than this say nothing about each other, so most days are judged without their neighbours.</summary>
    private static readonly TimeSpan Reach = TimeSpan.FromHours(6);

    private readonly SortedDictionary<DateOnly, OpenDay> days = [];
    private readonly Dictionary<object, string> documentIds = new(ReferenceEqualityComparer.Instance);
    private readonly List<(PostingRow Row, byte[] Keys)> rows = [];
    private readonly List<Func<Sql, Task>> writes = [];
    private readonly DocumentBatch batch = new();
    private long lastNumber = index.LastPosting;

    public LedgerIndex Index => index;

    public DateTimeOffset Now => now;

    public GivenTerms? Given { get; set; }

    /// <summary>The ticket files that cause the change.</summary>
    public IReadOnlyList<NamedFile>? Files { get; set; }

    /// <summary>Where to book a date that cannot be right.</summary>
    public DateOnly? StandIn { get; set; }

    public Dictionary<DateOnly, DayAccount> Accounts => days.ToDictionary(day => day.Key, day => day.Value.Account);

    /// <summary>Filled by <see cref="Post"/>, in order of date.</summary>
    public List<Posting> Postings { get; } = [];

    public Amounts Total => Amounts.Sum(Postings.Select(posting => posting.Change()));

    public async Task<OpenDay> Open(DateOnly date)
    {
        if (!days.TryGetValue(date, out var day))
        {
            var (account, postings) = await ledger.Account(index, date);
            days[date] = day = new OpenDay(account, postings);
        }

        return day;
    }

    public async Task<DayTerms> Terms(DateOnly date)
    {
        var day = await Open(date);
        if (day.Terms is null)
        {
            (day.Terms, var isFixed) = await finder.For(date, Given, day.Postings);
            day.NeedsPricing = !isFixed && day.Postings.Count > 0;
        }

        return day.Terms;
    }

    /// <summary>Has the date judged again if tickets are held for a demand that has risen since.</summary>
    public async Task FollowDemand(DateOnly date)
    {
        var (terms, day) = (await Terms(date), await Open(date));
        day.HasNewTerms |= day.Account.Tickets.Any(entry => entry.Status == TicketStatus.Held && entry.Holds().Any(IsOverDemand))
            && Tonnes(terms.Day) > Tonnes(await store.Get<Scenario>(day.Postings[^1].Terms.ScenarioId));

        static bool IsOverDemand(Hold hold) => hold.Reason == HoldReason.OverDemand;

        static decimal Tonnes(Scenario day) => day.Demand.Sum(row => (decimal)row.Tonnes);
    }

    /// <summary>Opens every date that may hold another ticket with the number of one of these.</summary>
    public async Task OpenNamesakes(IEnumerable<Ticket> tickets, DateRange around)
    {
        var sought = new TicketKey();
        foreach (var ticket in index.Postings.Count == 0 ? [] : tickets)
        {
            sought.Seek(ticket);
        }

        foreach (var date in await ledger.FindDates(sought, around))
        {
            await Open(date);
        }
    }

    /// <summary>The number of the posting that will hold an open date's changes.</summary>
    public long NumberOf(DateOnly date) => days[date].Number ??= ++lastNumber;

    /// <summary>Judges each date that has anything new, and makes a posting of the difference.</summary>
    public async Task Post()
    {
        // A change late in one day may bear on the first tickets of the next, which is then judged again too.
        var (pending, followers) = (new SortedSet<DateOnly>(days.Keys), new HashSet<DateOnly>());
        while (pending.Count > 0)
        {
            var (date, next) = (pending.Min, pending.Min.AddDays(1));
            var day = await Open(date);
            var isDue = day.Account.HasChanged || day.HasNewTerms || followers.Contains(date);
            var tracks = isDue || day.Tracks.Count > 0 ? await LoadTracks(day) : [];
            if (isDue || tracks.Count > 0)
            {
                await Review(day, tracks);
            }

            if (day.Account.HasChanged && Reaches(day, Reach) && index.ByDate.Contains(next))
            {
                pending.Add(next);
                followers.Add(next);
            }

            day.Account.Tracks.Clear();
            pending.Remove(date);
        }
    }

    /// <summary>Puts a person's act in the audit trail, with the postings that it has made.</summary>
    public void Record(LedgerActKind kind, string reason, IReadOnlyList<string> references)
    {
        var first = index.LastPosting + 1;
        var id = batch.Add(new LedgerAct(
            first, kind, by!, reason, Postings[0].Date, Postings[^1].Date, references, Total,
            rows.ConvertAll(each => new ClosedPosting(each.Row.Id))));
        AlsoWrite(sql => AuditLog.Append(sql, LedgerAct.KeyFor(first), id));
    }

    /// <summary>Adds to the transaction that commits the change.</summary>
    public void AlsoWrite(Func<Sql, Task> write) => writes.Add(write);

    /// <inheritdoc cref="LedgerRepository.TryAppend" path="/returns"/>
    public Task<bool> TryCommit() => ledger.TryAppend(index, rows, batch, async sql =>
    {
        foreach (var write in writes)
        {
            await write(sql);
        }
    });

    /// <summary>Whether any of the day's tickets lies within this span of the next date, or for a negative span, of the date before.</summary>
    private static bool Reaches(OpenDay day, TimeSpan span) =>
        (span > TimeSpan.Zero ? day.Account.Tickets.MaxBy(entry => entry.Ticket.Time) : day.Account.Tickets.MinBy(entry => entry.Ticket.Time))
            is { } edge
        && Survey.DateOf(edge.Ticket.Time + span, day.Terms!.Day.Settings) != day.Account.Date;

    /// <summary>Loads the date's traces, and returns those of the change that add a fix.</summary>
    private async Task<List<SampledTrack>> LoadTracks(OpenDay day)
    {
        foreach (var id in day.Postings.Select(posting => posting.TracksId).OfType<string>())
        {
            (await store.Get<DayTracks>(id)).Trucks.ToList().ForEach(track => day.Account.Add(track));
        }

        var trucks = (await Terms(day.Account.Date)).Trucks;
        return [.. day.Tracks.Select(track => trucks.Find(track.Truck) is { } truck ? track with { Truck = truck.Name } : null).OfType<SampledTrack>()
            .Where(day.Account.Add)];
    }

    private async Task Review(OpenDay day, List<SampledTrack> tracks)
    {
        var (account, date, terms) = (day.Account, day.Account.Date, await Terms(day.Account.Date));
        if (day.NeedsPricing)
        {
            DayReview.Reprice(terms, account);
        }

        var charges = DayReview.Run(terms, account, Reaches(day, -Reach) ? (await Open(date.AddDays(-1))).Account : null);
        if (!account.HasChanged && !day.HasNewTerms && charges.Count + tracks.Count == 0)
        {
            return;
        }

        var calendar = new TicketCalendar(terms.Day.Settings, now);
        var bookedOn = calendar.IsPlausible(date) ? date : day.Postings.LastOrDefault()?.BookedOn ?? StandIn ?? calendar.Today;
        var stored = new StoredTerms(Add(terms.Day), Add(terms.Roads), Add(terms.Scheme), terms.Orders is null ? null : Add(terms.Orders))
        {
            KnowsDemand = terms.KnowsDemand,
            Materials = terms.Materials.SequenceEqual(terms.Day.Materials()) ? null : terms.Materials,
        };
        var posting = new Posting(NumberOf(date), date, index.BookingDate(bookedOn), now, by, stored, account.Changes(), charges, account.HeldCount)
        {
            Format = Posting.CurrentFormat,
            FilesId = Files is null ? null : documentIds.GetValueOrDefault(Files) ?? (documentIds[Files] = batch.AddFiles(Files)),
            TracksId = tracks.Count == 0 ? null : batch.Add(new DayTracks(tracks)),
        };
        Postings.Add(posting);
        rows.Add((posting.Row(batch.Add(posting)), posting.Keys()));
        var (summary, words) = (SummaryRepository.ToJson(PostingSummary.Of(posting, terms.Day, account)), PostingSummary.WordsOf(posting));
        AlsoWrite(sql => SummaryRepository.Insert(sql, posting.Number, summary, words));
    }

    /// <summary>The dates of a month share their roads, which are too large to serialize for each.</summary>
    private string Add(object document) => documentIds.GetValueOrDefault(document) ?? (documentIds[document] = batch.Add(document));
}
