using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Tickets;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Setups;

namespace CwPipeline.Nights.Settlement;

/// <summary>Ticket files to settle, with all that comes with them.</summary>
internal sealed record TicketIntake(IReadOnlyList<NamedFile> Files, string? By)
{
    public TicketFormat Format { get; init; } = new();

    public GivenTerms? Given { get; init; }

    public ILookup<DateOnly, SampledTrack>? Tracks { get; init; }

    /// <summary>An inbox file's idempotency key.</summary>
    public string? Receipt { get; init; }

    /// <summary>Whether to work everything out, and record nothing.</summary>
    public bool IsDryRun { get; init; }
}

/// <summary>Takes evidence into the ledger: tickets and traces.</summary>
internal sealed class SettlementService(LedgerWriter writer, ColumnMappingRepository mappings, SetupRepository setups, TimeProvider clock)
{
    /// <exception cref="BadInputException">If a file as a whole cannot be read. Nothing is then recorded.</exception>
    public async Task<SettledTickets> Settle(TicketIntake intake, ProblemList problems)
    {
        var city = intake.Given?.City ?? await setups.City((await setups.GetRequired()).Setup);
        var reader = new TicketReader(city, await mappings.Recall(intake.Format), problems);
        var calendar = new TicketCalendar(city.Settings, clock.GetUtcNow());
        var (tickets, standIn) = calendar.File(reader.Read(intake.Files));
        var dates = Limited(tickets.Select(ticket => ticket.Date).Union(intake.Tracks?.Select(day => day.Key) ?? []));
        var ((settled, kept), alerts) = await writer.Change(intake.By, intake.IsDryRun, async change =>
        {
            (change.Given, change.Files, change.StandIn) = (intake.Given, intake.Files, standIn);
            var (resolvers, keptDates) = (new Dictionary<DateOnly, TicketResolver>(), new List<DateOnly>());
            foreach (var date in dates)
            {
                var terms = await change.Terms(date);
                ((await change.Open(date)).Tracks, resolvers[date]) = ([.. intake.Tracks?[date] ?? []], new TicketResolver(terms));
                await change.FollowDemand(date);
                keptDates.AddRange(intake.Given?.Scheme?.PricesLike(terms.Scheme, terms.Day) == false ? [date] : []);
            }

            var incoming = tickets.ConvertAll(each => resolvers[each.Date].Resolve(each.Ticket));
            await OpenRelatedDates(change, incoming, new DateRange(dates.Where(calendar.IsPlausible).Append(standIn).Min(), standIn));
            var admitted = new TicketAdmission(change.Accounts).Admit(incoming, change.NumberOf);
            await change.Post();
            Remember(change, intake, reader.Signatures);
            return (SettledTickets.Of(admitted, change.Postings), keptDates);
        });
        if (kept is [var first, ..])
        {
            problems.Add(
                ProblemCode.SchemeFixed, "--fees",
                $"dates that keep the scheme that was fixed for them: {kept.Count:N0}, from {first:O} to {kept[^1]:O}");
        }

        return settled with { Alerts = alerts };
    }

    /// <summary>Keeps the traces as evidence, and checks and charges their dates again.</summary>
    public Task AddTracks(ILookup<DateOnly, SampledTrack> tracks) => writer.Change(by: null, isDryRun: false, async change =>
    {
        foreach (var date in Limited(tracks.Select(day => day.Key)))
        {
            (await change.Open(date)).Tracks = [.. tracks[date]];
        }

        await change.Post();
        return true;
    });

    private static List<DateOnly> Limited(IEnumerable<DateOnly> dates) => dates.Order().ToList() is { Count: <= InputLimits.Dates } ordered
        ? ordered
        : throw new BadInputException($"the tickets and traces are over the limit of {InputLimits.Dates} dates at a time");

    /// <summary>Opens the dates that may hold a ticket which these correct, repeat or reverse, or a reversal that waits for one of them.</summary>
    private static async Task OpenRelatedDates(LedgerChange change, List<IncomingTicket> incoming, DateRange around)
    {
        var reversals = incoming.FindAll(each => each.Entry.Ticket.IsReversal());
        var following = incoming.Select(each => each.Date).Distinct().Select(date => date.AddDays(1))
            .Where(next => change.Index.ByDate[next].LastOrDefault()?.Held > 0);
        foreach (var date in reversals.Select(each => each.Date.AddDays(-1)).Union(following))
        {
            await change.Open(date);
        }

        // The load that a reversal takes back may have a version on another date.
        var reversed = reversals.Select(each => Math.Abs(each.Entry.Ticket.Tonnes)).ToHashSet();
        var loads = change.Accounts.Values.SelectMany(account => account.Tickets).Where(entry => reversed.Contains(entry.Ticket.Tonnes));
        await change.OpenNamesakes(incoming.Select(each => each.Entry).Concat(loads).Select(entry => entry.Ticket), around);
    }

    private static void Remember(LedgerChange change, TicketIntake intake, IEnumerable<string> signatures)
    {
        if (intake.Receipt is { } receipt)
        {
            change.AlsoWrite(sql => ReceiptRepository.Record(sql, receipt, isAccepted: true));
        }

        if (intake.Format.Columns is { } columns)
        {
            signatures.ToList().ForEach(signature => change.AlsoWrite(sql => ColumnMappingRepository.Remember(sql, signature, columns)));
        }
    }
}
