using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;

namespace CwPipeline.Tests.Nightly;

/// <summary>
/// Adds and withdraws facts of every kind in a random order, and stops the service in between. The test keeps its own list of what
/// stands, and holds each set of orders against that.
/// </summary>
public sealed class DayRecordPropertyTests : IAsyncLifetime
{
    private static readonly DateTimeOffset Start = DateTimeOffset.Parse($"{LiveDay.Date}T08:00+08:00", null);
    private static readonly string[] Trucks = ["NORTH-A", "NORTH-B", "NORTH-C", "SOUTH-A", "SOUTH-B", "SOUTH-C"];
    private static readonly string[] Sites = ["S1", "S2", "TIP", "PLANT"];

    private readonly Dictionary<int, Disruption> standing = [];
    private readonly List<(int Revision, int North, int South)> feeds = [(1, 60, 45)];
    private readonly Dictionary<string, (string Id, Order Load)> dropped = [];
    private readonly HashSet<string> outOfService = [];
    private LiveDay day;
    private Random random;
    private DateTimeOffset now = Start.AddMinutes(-28);
    private string run;
    private Plan orders;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6 * RandomDay.Effort)];

    /// <summary>The clock runs on while a step is made, so each is set well inside an interval.</summary>
    private DateTimeOffset NextDeparture => now < Start ? Start : Start.AddMinutes(15 * Math.Ceiling((now - Start).TotalMinutes / 15));

    public async Task InitializeAsync() => day = await LiveDay.Start(workspace => workspace.Edit("settings.json", "3.25", "7"));

    public async Task DisposeAsync() => await day.DisposeAsync();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_orders_obey_every_fact_that_stands_and_count_each_tonne_once(int seed)
    {
        random = new Random(seed);
        await Check();
        for (var step = 0; step < 16; step++)
        {
            now = now.AddMinutes(15 * random.Next(3));
            day.SetClock($"{now:HH:mm}");
            await (random.Next(11) switch
            {
                0 => Feed(),
                1 => WithdrawFeed(),
                2 => Ban(),
                3 or 4 => Withdraw(),
                5 => Mark(),
                6 => ChangeSetup(),
                _ => Report(),
            });
            await (random.Next(4) == 0 ? day.Restart() : Task.CompletedTask);
            await Check();
        }

        (await day.Workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private async Task Feed()
    {
        var (north, south) = (15 * random.Next(1, 9), 15 * random.Next(1, 7));
        var fed = (await (await day.Feed(north, south)).Content.ReadFromJsonAsync<JsonNode>())["days"][0];
        feeds.AddRange((bool)fed["isNew"] ? [((int)fed["revision"], north, south)] : []);
    }

    private async Task WithdrawFeed()
    {
        if (feeds.Count > 0 && Any(feeds) is var feed && feeds.Remove(feed))
        {
            (await day.Served.Http.DeleteAsync($"/api/nights/{LiveDay.Date}/feeds/{feed.Revision}")).EnsureSuccessStatusCode();
        }
    }

    /// <summary>It is stored as by a process that died before it could start the run.</summary>
    private async Task Ban()
    {
        var opens = (int)NextDeparture.TimeOfDay.TotalMinutes + (15 * random.Next(3));
        var ban = new Ban { Zone = random.Next(2) == 0 ? "centre" : null, Hours = [new(opens, opens + random.Next(20, 90))] };
        var fact = await day.Served.Get<Database>().Write(sql =>
            day.Served.Get<FactRepository>().Add(sql, new Fact(0, DateOnly.Parse(LiveDay.Date, null), "Air office", default) { Ban = ban }));
        standing[fact.Number] = new(DisruptionKind.Ban, "", NextDeparture, NextDeparture) { Ban = ban };
    }

    private async Task Withdraw()
    {
        if (standing.Count > 0 && Any([.. standing.Keys]) is var number && standing.Remove(number))
        {
            (await day.Served.Http.DeleteAsync($"/api/nights/{LiveDay.Date}/log/{number}")).EnsureSuccessStatusCode();
        }
    }

    /// <summary>A driver marks a load that is due as dropped, or takes that back. The dispatcher then replans.</summary>
    private async Task Mark()
    {
        if (orders.Orders.Where(order => order.Tonnes > 0 && order.Depart < now).ToList() is [_, ..] loads && Any(loads) is var load)
        {
            var phone = await Phone.Open(day.Served, await Phone.LinkOf(day.Served, run, load.Truck));
            if (dropped.Remove(load.Truck, out var mark))
            {
                await phone.Tap("undo", undoes: mark.Id);
            }
            else
            {
                dropped[load.Truck] = (await phone.Tap("drop", load.Leg), load);
            }

            await day.Served.Send($"{run}/replans", new { at = "now" }, HttpStatusCode.Accepted);
        }
    }

    private async Task ChangeSetup()
    {
        var truck = Any(Trucks);
        var (row, isOut) = ($" driver {truck[^1]},", outOfService.Add(truck) || !outOfService.Remove(truck));
        var driver = $"{(truck[0] == 'N' ? "North" : "South")}{row}";
        day.Workspace.Edit("trucks.csv", isOut ? driver : driver + LiveDay.Date, isOut ? driver + LiveDay.Date : driver);
        (await day.Workspace.OnStore("setup", "store", day.Workspace.Scenario)).Expect(ExitCode.Done);

        // Whichever replan comes first takes the setup in.
        await day.Served.Http.PostAsJsonAsync($"{run}/replans", new { at = "now" });
    }

    private async Task Report()
    {
        var (truck, site, at, loads) = (Any(Trucks), Any(Sites), NextDeparture, orders.Orders.Where(order => order.Tonnes > 0).ToList());
        var (load, until, tonnes) = (loads.Count == 0 ? null : Any(loads), at.AddMinutes(15 * random.Next(1, 9)), 15 * random.Next(7));
        var (name, value, fact) = (random.Next(7), load) switch
        {
            (0, _) => ("closures", (object)new[] { new { site, until } }, new Disruption(DisruptionKind.Closure, site, at, at) { Until = until }),
            (1, _) => ("slowdowns", new[] { new { factor = 5, until } }, new(DisruptionKind.Slowdown, "", at, at) { Factor = 5, Until = until }),
            (2, _) => ("pins", new[] { truck }, new(DisruptionKind.Pin, truck, at, at)),
            (3, _) => ("tonnages", new[] { new { site = "S1", tonnes } },
                new(DisruptionKind.Tonnage, "S1", at, at) { Tonnes = tonnes, TonnesBefore = feeds.LastOrDefault().North }),
            (4, not null) => ("move", new { truck = load.Truck, leg = load.Leg, to = truck }, new(DisruptionKind.Edit, truck, at, at)),
            (5, not null) => ("swap", new { truck = load.Truck, with = truck }, new(DisruptionKind.Edit, truck, at, at)),
            _ => ("breakdowns", new[] { new { truck } }, new(DisruptionKind.Breakdown, truck, at, at) { Fleet = truck[..5].ToLowerInvariant() }),
        };
        var (known, isPreviewed) = (await LastNumber(), random.Next(2) == 0);
        var reply = await day.Served.Http.PostAsJsonAsync(
            $"{run}/{(isPreviewed ? "previews" : "replans")}", new Dictionary<string, object> { ["at"] = "now", [name] = value });
        Assert.Contains(reply.StatusCode, new[] { HttpStatusCode.Accepted, HttpStatusCode.UnprocessableEntity });
        if (reply.IsSuccessStatusCode && isPreviewed)
        {
            var preview = await day.Served.Completed((await reply.Content.ReadFromJsonAsync<JsonNode>())["runId"]);
            await day.Served.Send($"{preview}/publication", null, HttpStatusCode.Accepted);
        }

        if (await LastNumber() is var number && number > known)
        {
            standing[number] = fact;
        }

        async Task<int> LastNumber() => (await day.Log())["entries"].AsArray().Max(entry => (int?)entry["number"]) ?? 0;
    }

    private async Task Check()
    {
        run = await day.Settled();
        var inForce = await day.Served.Get<CheckedDayCache>().Checked(Guid.Parse(run[^36..]));
        var (stored, replan) = (inForce.Scenario, inForce.Scenario.Replan ?? new Replan(new Plan([]), Start, []));
        orders = inForce.Dispatch.Plan;

        // The product says only where the trucks were. What stands is the test's own list, so a fact that is lost or kept too long shows.
        var facts = standing.Values.Where(fact => fact.Kind is not (DisruptionKind.Tonnage or DisruptionKind.Edit or DisruptionKind.Pin)).Concat(
            from truck in outOfService.Intersect(orders.Orders.Select(order => order.Truck))
            select new Disruption(DisruptionKind.Breakdown, truck, replan.At, replan.At) { Fleet = truck[..5].ToLowerInvariant() });
        var expected = stored with { Bans = [], Replan = replan with { Disruptions = [.. facts], DivertsLoads = true } };
        Assert.DoesNotContain(PlanChecker.Check(expected, inForce.Roads, orders, inForce.Scheme).Violations, breach =>
            breach.Rule != PlanChecker.DemandMet);
        Assert.All(dropped.Values, mark => Assert.Contains(mark.Load, orders.Orders));
        Assert.Subset(
            standing.Values.Where(fact => fact.Kind == DisruptionKind.Breakdown).Select(fact => fact.Subject).Concat(outOfService).ToHashSet(),
            replan.Breakdowns().Keys.ToHashSet());

        var (_, north, south) = feeds.LastOrDefault();
        var told = standing.OrderBy(each => each.Key).Select(each => each.Value).LastOrDefault(fact => fact.TonnesBefore == north)?.Tonnes ?? north;
        foreach (var (site, wanted) in new[] { ("S1", told), ("S2", south) })
        {
            var loads = orders.Orders.Where(order => order.From == site && order.Tonnes > 0).ToList();
            var (hauled, unserved) = (loads.Sum(load => load.Tonnes), inForce.Unserved.Where(row => row.Site == site).Sum(row => row.Tonnes));
            var committed = 15 * loads.Count(load =>
                orders.Orders.Any(before => before.Truck == load.Truck && before.Leg == load.Leg - 1 && before.Depart < replan.At)
                || dropped.GetValueOrDefault(load.Truck).Load?.Leg >= load.Leg - 1);
            Assert.InRange(hauled + unserved, wanted, Math.Max(wanted, committed + unserved));
        }

        var tonnes = (await day.Served.Json($"{run}/board"))["tonnes"];
        Assert.Equal(
            stored.Demand.Sum(row => row.Tonnes),
            (double)tonnes["done"] + (double)tonnes["onBoard"] + (double)tonnes["toLoad"] + (double)tonnes["unserved"]);
    }
}
