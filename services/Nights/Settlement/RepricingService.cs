using CwPipeline.Core.Inputs;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;

namespace CwPipeline.Nights.Settlement;

/// <summary>Which service dates to price again, and by what.</summary>
internal sealed record RepricingOrder(DateRange Dates)
{
    /// <summary>Gives the new scheme for a day. By default it is the one that the audit trail has in force.</summary>
    public Func<Scenario, Scheme>? Scheme { get; init; }

    /// <summary>The date whose scheme applies to them all, if it is not each one's own.</summary>
    public DateOnly? SchemeOf { get; init; }

    /// <summary>A scenario whose market fees, roads and settings replace those that the dates were settled on.</summary>
    public GivenTerms? Scenario { get; init; }
}

/// <param name="Dates">How many service dates get other terms.</param>
/// <param name="Tickets">How many tickets change.</param>
/// <param name="Late">Whether any of it goes into the open period, since its own is closed.</param>
internal sealed record Repricing(int Dates, int Tickets, Amounts Change, IReadOnlyList<PartyTotal> Parties, bool Late);

/// <summary>Prices dates that are fixed by other terms. This is an approver's own act, and the only way in which a date's rates change.</summary>
internal sealed class RepricingService(LedgerWriter writer, SchemeInForceService schemes)
{
    /// <summary>Works out what a repricing would change, and records nothing.</summary>
    public async Task<Repricing> Preview(RepricingOrder order) =>
        (await writer.Change(by: null, isDryRun: true, change => Apply(order, change))).Result;

    /// <param name="confirmed">The change in subsidy that the preview showed.</param>
    public async Task<Repricing> Record(RepricingOrder order, decimal confirmed, string? by, string? reason)
    {
        var (name, why) = (RulingText.Name(by), RulingText.Reason(reason));
        return (await writer.Change(name, isDryRun: false, async change =>
        {
            var repricing = await Apply(order, change);
            if (repricing.Dates == 0)
            {
                throw new ConflictException("these dates have those terms already, so there is nothing to reprice");
            }

            if (repricing.Change.Subsidy != confirmed)
            {
                throw new ConflictException(
                    $"the subsidy would change by {repricing.Change.Subsidy:N2}, and not by {confirmed:N2}; look at it again");
            }

            change.Record(LedgerActKind.Repricing, why, []);
            return repricing;
        })).Result;
    }

    private async Task<Repricing> Apply(RepricingOrder order, LedgerChange change)
    {
        var dates = change.Index.ByDate.Where(day => order.Dates.Holds(day.Key) && day.Any(row => row.Entries > 0)).ToList();
        if (dates.Count is 0 or > InputLimits.Dates)
        {
            throw new BadInputException($"a repricing must be of 1 to {InputLimits.Dates} dates that have tickets, and this is of {dates.Count}");
        }

        LedgerQueries.RequireFew(dates.Sum(day => day.Sum(row => (long)row.Entries)));
        var roads = order.Scenario is { } given ? given.Roads ?? OfflineRoads.Of(given.City) : null;
        foreach (var date in dates.Select(day => day.Key))
        {
            var old = await change.Terms(date);
            var scenario = order.Scenario is null
                ? old.Day
                : DayTerms.Union(order.Scenario.On(date), old.Day) with { Demand = old.Day.Demand, Roads = null };
            var scheme = order.Scheme?.Invoke(scenario)
                ?? (order.SchemeOf is { } other ? await schemes.For(scenario with { Date = other }) : await Decided(scenario)) ?? old.Scheme;
            if (order.Scenario is not null || !scheme.PricesLike(old.Scheme, scenario))
            {
                var day = await change.Open(date);
                (day.Terms, day.NeedsPricing, day.HasNewTerms) = (old.With(scenario, roads, scheme), true, true);
            }
        }

        await change.Post();
        List<PartyTotal> parts = [];
        foreach (var posting in change.Postings)
        {
            parts.AddRange(LedgerLine.TotalsOf(posting, (await change.Terms(posting.Date)).Day));
        }

        return new Repricing(
            change.Postings.Count, change.Postings.Sum(posting => posting.Tickets.Count), change.Total,
            PartyTotal.Merge(parts).FindAll(total => total.Amounts != default), change.Postings.Exists(posting => posting.IsLate()));
    }

    /// <summary>
    /// Null keeps the date's own: where no scheme has been decided, a repricing that names none must not fall back to the market fee.
    /// </summary>
    private async Task<Scheme?> Decided(Scenario day) =>
        await schemes.InForce(day.Date) is { } found ? SchemeInForceService.AdaptToDay(found.Scheme, day) : null;
}
