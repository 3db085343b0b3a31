using CwPipeline.Core.Gps;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>The postings of one file, trace or ruling, before they are written. Dates must be posted in order.</summary>
internal sealed class LedgerChange(LedgerIndex index, LedgerRepository ledger, DocumentStore store, string? by, DateTimeOffset now)
{
    private readonly Dictionary<DateOnly, (DayAccount Account, List<Posting> Postings)> days = [];
    private readonly Dictionary<object, string> documentIds = new(ReferenceEqualityComparer.Instance);
    private readonly List<(PostingRow Row, byte[] Numbers)> rows = [];
    private readonly DocumentBatch batch = new();

    public LedgerIndex Index => index;

    public List<Posting> Postings { get; } = [];

    public long NextNumber => index.LastPosting + Postings.Count + 1;

    public async Task<DayAccount> Account(DateOnly date) => (await Day(date)).Account;

    /// <summary>The terms of the date's latest posting, if it has one.</summary>
    public async Task<DayTerms?> EarlierTerms(DateOnly date) => (await Day(date)).Postings is [.., var last] ? await last.Terms.Load(store) : null;

    /// <summary>Applies a change to a date's account, and makes a posting of the difference, if there is any.</summary>
    /// <param name="files">The ticket files that cause it.</param>
    public async Task Post(DayTerms terms, IEnumerable<SampledTrack> tracks, Action<DaySettlement> change, IReadOnlyList<NamedFile>? files = null)
    {
        var date = terms.Day.Date;
        var (account, earlier) = await Day(date);
        foreach (var id in earlier.Select(posting => posting.TracksId).OfType<string>())
        {
            (await store.Get<DayTracks>(id)).Trucks.ToList().ForEach(track => account.Add(track));
        }

        var newTracks = tracks.Select(track => terms.Trucks.Find(track.Truck) is { } truck ? track with { Truck = truck.Name } : null)
            .OfType<SampledTrack>().Where(account.Add).ToList();
        var settlement = new DaySettlement(terms, account, await Account(date.AddDays(-1)));
        change(settlement);
        var (tickets, charges) = settlement.Finish();
        account.Tracks.Clear();
        if (tickets.Count + charges.Count + newTracks.Count == 0)
        {
            return;
        }

        var stored = new StoredTerms(Add(terms.Day), Add(terms.Roads), Add(terms.Scheme), terms.Orders is null ? null : Add(terms.Orders));
        var posting = new Posting(NextNumber, date, index.BookingDate(date), now, by, stored, tickets, charges, account.HeldCount)
        {
            FilesId = files is null ? null : documentIds.GetValueOrDefault(files) ?? (documentIds[files] = batch.AddFiles(files)),
            TracksId = newTracks.Count == 0 ? null : batch.Add(new DayTracks(newTracks)),
        };
        Postings.Add(posting);
        rows.Add((posting.Row(batch.Add(posting)), posting.NumberHashes()));
    }

    /// <inheritdoc cref="LedgerRepository.TryAppend"/>
    public Task<bool> TryCommit(string? receipt) => ledger.TryAppend(index, rows, batch, receipt);

    /// <summary>The dates of a month share their roads, which are too large to serialize for each.</summary>
    private string Add(object document) => documentIds.GetValueOrDefault(document) ?? (documentIds[document] = batch.Add(document));

    private async Task<(DayAccount Account, List<Posting> Postings)> Day(DateOnly date) =>
        days.TryGetValue(date, out var day) ? day : days[date] = await ledger.Account(index, date);
}
