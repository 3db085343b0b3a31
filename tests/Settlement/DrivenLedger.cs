using System.Text;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Host;
using CwPipeline.Host.Commands;
using CwPipeline.Ingestion.Intake;
using CwPipeline.Nights.Settlement;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Settlement;

/// <summary>The real ledger, spoken to in the model's terms. The town has a second origin, and its demand comes only from feeds.</summary>
internal sealed class DrivenLedger : IAsyncDisposable
{
    public const string Clerk = "Fee office";

    private readonly Weighbridge town = new();
    private readonly Dictionary<Rates, Scheme> schemes = [];
    private readonly ServiceProvider services;
    private readonly GivenTerms given;

    private DrivenLedger()
    {
        var km = LedgerModel.Km;
        File.Delete(town.Space.Input("demand.csv"));
        File.AppendAllText(town.Space.Input("sites.csv"), $"\nS2,,production,{Weighbridge.Latitude(km["S2"])},104.1,2,,");
        File.WriteAllLines(
            town.Space.Input("distances.csv"),
            ["from,to,km", .. from a in km from b in km where a.Key != b.Key select $"{a.Key},{b.Key},{Math.Abs(a.Value - b.Value)}"]);
        File.WriteAllText(town.Space.Input("trucks.csv"), "truck,fleet\nD1,diesel\nD2,diesel\nE1,electric\n");
        given = SettlementInputs.ReadScenario(town.Space.Scenario, new ProblemList());
        var options = CwOptions.From(new ConfigurationBuilder().AddInMemoryCollection([new("Cw:Data", town.Space.Data)]).Build());
        services = options.AddTo(new ServiceCollection().AddSingleton<TimeProvider>(new ShiftedClock("2026-03-20 12:00")))
            .AddLogging().BuildServiceProvider();
    }

    public static async Task<DrivenLedger> Open()
    {
        var ledger = new DrivenLedger();
        await ledger.town.Cw("setup", "store", ledger.town.Space.Scenario);
        return ledger;
    }

    public static DateOnly Date(int day) => new DateOnly(2026, 3, 2).AddDays(day);

    public static Cents InCents(Amounts sum) => new(sum.Loads, Whole(sum.Fees), Whole(sum.Rebates), Whole(sum.Bonuses), Whole(sum.Charges));

    public static Slip SlipOf(Ticket ticket) => new(
        ticket.Number, ticket.Truck, ticket.Site, ticket.Time.Day - Date(0).Day, (int)ticket.Time.TimeOfDay.TotalMinutes, (int)(ticket.Tonnes * 1000),
        ticket.From ?? "", ticket.Has(HoldReason.Cancelled));

    public T Get<T>() => ActivatorUtilities.GetServiceOrCreateInstance<T>(services);

    public Task<LedgerIndex> Index() => Get<LedgerRepository>().Index();

    /// <param name="rates">As with <c>--fees</c>. Null sends the file as the service gets it, with nothing beside it.</param>
    public Task<SettledTickets> Send(IEnumerable<Slip> slips, Rates rates)
    {
        var rows = slips.Select(slip => FormattableString.Invariant($"{slip.Number},{slip.Truck},{slip.Site},{Time(slip.Day, slip.Minute):s},")
            + FormattableString.Invariant($"{slip.Kg / 1000m:0.00;-0.00;''},{slip.From},soil,{(slip.IsVoid ? "VOID" : "OK")}"));
        var intake = new TicketIntake([Csv("tickets.csv", $"{Weighbridge.TicketHeader},status", rows)], Clerk)
        {
            Given = rates is null ? null : given with { Scheme = SchemeOf(rates) },
        };
        return Get<SettlementService>().Settle(intake, new ProblemList());
    }

    /// <summary>No scheduler runs, so the feed is stored and no night is planned.</summary>
    public Task Feed(int day, int s1, int s2) => Get<FeedIntake>().Receive(
        Csv("demand.csv", "date,site,material,tonnes", [$"{Date(day):O},S1,soil,{s1}", $"{Date(day):O},S2,soil,{s2}"]),
        new FeedSender(null, IsConfirmed: true));

    /// <summary>A kilometre is 0.009 degrees, which a kept trace holds exactly.</summary>
    public Task Trace(int day, string truck, Drive drive)
    {
        var fixes = drive.KmAt.Select(at => new Fix(Time(day, at.Key), new GeoPoint(30 + (0.009 * at.Value), 104.1))).Order();
        return Get<SettlementService>().AddTracks(new[] { SampledTrack.Of(truck, fixes) }.ToLookup(_ => Date(day)));
    }

    public Scheme SchemeOf(Rates rates)
    {
        if (!schemes.TryGetValue(rates, out var scheme))
        {
            town.Write("bonuses.csv", $"fleet,bonus_per_loaded_km\nelectric,{Money(rates.Bonus)}\n");
            town.Write("charges.csv", $"fleet,charge_per_km\ndiesel,{Money(rates.Charge)}\n");
            town.Write("fees.csv", $"facility,fleet,fee_per_tonne\nTIP,diesel,{Money(rates.TipFee)}\nPLANT,electric,{Money(rates.PlantFee)}\n");
            schemes[rates] = scheme = SettlementInputs.ReadScheme(town.Fees, given.City, [], new ProblemList());
        }

        return scheme;
    }

    public async Task<List<TicketEntry>> Tickets(DateRange dates, TicketFilter filter, int pageSize)
    {
        var (index, all) = (await Index(), new List<TicketEntry>());
        for (var total = 1; all.Count < total;)
        {
            (var page, total) = await Get<TicketSearch>().Page(index, dates, filter, all.Count, pageSize);
            Assert.Equal(Math.Min(pageSize, total - all.Count), page.Count);
            all.AddRange(page.Select(item => item.Entry));
        }

        return all;
    }

    /// <summary>From the entries themselves, as on a statement.</summary>
    public async Task<Cents> Booked(DateRange dates) =>
        InCents(Amounts.Sum((await Get<LedgerQueries>().Lines(await Index(), dates)).Select(line => line.Change)));

    public Task Audit() => town.Cw("audit", "verify");

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        town.Dispose();
    }

    private static DateTimeOffset Time(int day, int minute) => new(Date(day), TimeOnly.MinValue.AddMinutes(minute), TimeSpan.FromHours(8));

    private static string Money(int cents) => FormattableString.Invariant($"{cents / 100m}");

    private static NamedFile Csv(string name, string header, IEnumerable<string> rows) =>
        new(name, Encoding.UTF8.GetBytes(string.Join('\n', [header, .. rows, ""])));

    private static long Whole(decimal money)
    {
        Assert.Equal(decimal.Round(money, 2), money);
        return (long)(100 * money);
    }
}
