using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Replanning;

/// <summary>Validates the disruptions that a dispatcher reports against the day and its orders, and builds the scenario to replan.</summary>
internal sealed class DisruptedDay
{
    private const int MaxDisruptions = 1000;
    private const string ErrorLocation = "replan";

    private readonly Scenario day;
    private readonly Plan orders;
    private readonly TimeZoneInfo zone;
    private readonly NameIndex sites;
    private readonly TruckRoster trucks;
    private readonly List<Disruption> disruptions;
    private readonly DateTimeOffset at;
    private readonly IReadOnlyList<DriverPosition> positions;
    private readonly HashSet<string> undelivered = [];

    private DisruptedDay(Scenario day, Plan orders, string time, IReadOnlyList<DriverPosition>? positions)
    {
        this.positions = positions ?? [];
        (this.day, this.orders, zone) = (day, orders, TimeZoneInfo.FindSystemTimeZoneById(day.Settings.TimeZone));
        (sites, trucks) = (new NameIndex(day.Sites.Select(site => site.Id)), new TruckRoster(day, orders));
        (disruptions, at) = ([.. day.Replan?.Disruptions ?? []], ParseTime(time, "the time"));
    }

    /// <summary>Worked out once, at its first use. All breakdowns must be known by then.</summary>
    private IReadOnlyList<TruckProgress> Progress => field ??=
        new ProgressEstimator(day, new Replan(orders, at, disruptions) { Progress = day.Replan?.Progress ?? [] }).Estimate(positions, undelivered);

    /// <param name="day">The scenario of the earlier orders, which may be a replanned one.</param>
    /// <param name="now">The current time, given for a stored night: its trucks are really out, so it cannot be replanned in the past.</param>
    /// <param name="addedBans">Bans that were added for the date after the orders were planned. They are declared along with the request's.</param>
    /// <param name="positions">What drivers have reported. A truck without an entry is taken to follow its orders.</param>
    public static Scenario Of(
        Scenario day, RoadTable roads, Scheme scheme, Plan orders, ReplanRequest request, DateTimeOffset? now = null,
        IReadOnlyList<Ban>? addedBans = null, IReadOnlyList<DriverPosition>? positions = null)
    {
        var shortfalls = CheckOrders(day, roads, scheme, orders);
        var disrupted = new DisruptedDay(day, orders, request.At, positions);
        disrupted.CheckTime(now);
        var added = disrupted.Add(request, mayBeEmpty: addedBans is [_, ..]);
        disrupted.disruptions.AddRange((addedBans ?? []).Select(disrupted.Declare));
        return With(day with { Roads = roads }, new Replan(orders, disrupted.at, disrupted.disruptions)
        {
            Excused = [.. shortfalls.Where(row => !added.Any(change => (change.Subject, change.Material) == (row.Site, row.Material)))],
            FreesEveryTruck = request.EveryTruck,
            Progress = disrupted.Progress,
        });
    }

    /// <summary>
    /// The day with bans that hold from this time on. If the orders were replanned ahead, from a later time, those disruptions are
    /// brought forward, since the legs in between must obey the bans too.
    /// </summary>
    public static Scenario UnderBans(
        Scenario day, RoadTable roads, Scheme scheme, Plan orders, IReadOnlyList<Ban> bans, DateTimeOffset from,
        IReadOnlyList<DriverPosition>? positions = null)
    {
        var shortfalls = CheckOrders(day, roads, scheme, orders);
        var disrupted = new DisruptedDay(day, orders, $"{from:O}", positions);
        disrupted.BringForward();
        return With(day with { Roads = roads }, new Replan(orders, disrupted.at, [.. disrupted.disruptions, .. bans.Select(disrupted.Declare)])
        {
            Excused = shortfalls,
            FreesEveryTruck = from < day.Replan?.At,
            Progress = disrupted.Progress,
        });
    }

    /// <summary>The scenario with the replan attached, and its tonnage changes applied to the demand.</summary>
    public static Scenario With(Scenario day, Replan replan)
    {
        var demand = new OrderedDictionary<(string, string), Demand>(day.Demand.Select(row => KeyValuePair.Create((row.Site, row.Material), row)));
        foreach (var change in replan.Disruptions.Where(change => change.Kind == DisruptionKind.Tonnage))
        {
            demand[(change.Subject, change.Material!)] = new Demand(change.Subject, change.Material!, change.Tonnes!.Value);
        }

        return day with { Demand = [.. demand.Values], Replan = replan };
    }

    /// <returns>The demand that the orders leave unserved.</returns>
    private static IReadOnlyList<Shortfall> CheckOrders(Scenario day, RoadTable roads, Scheme scheme, Plan orders)
    {
        var verdict = PlanChecker.Check(day, roads, orders, scheme);
        var problems = new ProblemList();
        foreach (var breach in verdict.Violations.Where(violation => violation.Rule != PlanChecker.DemandMet).Take(10))
        {
            problems.Add(ProblemCode.BadOrders, "orders", $"they cannot be replanned, since they break {breach.Rule}: {breach.Message}");
        }

        problems.ThrowIfAny();
        return verdict.Shortfalls;
    }

    private static BadInputException Refusal(string cause) => ProblemCode.BadDisruption.ToException(ErrorLocation, cause);

    private static string Resolve(string name, NameIndex names, string what) =>
        names.Find(name) ?? throw Refusal($"there is no {what} {InputText.Quote(name)}{names.Hint(name)}");

    private void CheckTime(DateTimeOffset? now)
    {
        var reason = at >= day.ShiftEnd() ? $"the shift ends at {FormatTime(day.ShiftEnd())}"
            : at < day.Replan?.At ? $"these orders were replanned at {FormatTime(day.Replan.At)}"
            : now > day.ShiftStart() && now < day.ShiftEnd() && at < now.Value.AddMinutes(-day.Settings.IntervalMinutes)
                ? $"it is {FormatTime(now.Value)} now, and more legs have begun. Replan from now, and give a breakdown its own earlier time"
                : null;
        if (reason is not null)
        {
            throw Refusal($"orders cannot change from {FormatTime(at)}: {reason}");
        }
    }

    /// <summary>Breakdowns are moved first, since the tonnes that have been moved depend on them.</summary>
    private void BringForward()
    {
        foreach (var (index, change) in disruptions.Index().Where(each => each.Item.PlannedAt > at).OrderBy(each => each.Item.Kind).ToList())
        {
            disruptions[index] = change.Kind switch
            {
                DisruptionKind.Tonnage => Read(new TonnageChange(change.Subject, change.TonnesReported ?? change.Tonnes!.Value, change.Material)),
                DisruptionKind.Closure => change with { PlannedAt = at },
                _ => change with { PlannedAt = at, From = change.From < at ? change.From : at },
            };
        }
    }

    private List<Disruption> Add(ReplanRequest request, bool mayBeEmpty)
    {
        var before = disruptions.Count;
        object?[] reports = [.. request.Breakdowns ?? [], .. request.Closures ?? [], .. request.Tonnages ?? [], .. request.Bans ?? []];

        // A truck that is off its orders is reason enough to replan.
        if ((reports.Length == 0 && !mayBeEmpty && (positions.Count == 0 || Progress.All(entry => entry.PlannedAt != at)))
            || reports.Length > MaxDisruptions || reports.Contains(null))
        {
            throw Refusal($"give from 1 to {MaxDisruptions:N0} breakdowns, closures, tonnages and bans");
        }

        // Breakdowns go first, since a broken truck's later loads have not been moved.
        var problems = new ProblemList();
        foreach (var report in reports)
        {
            try
            {
                disruptions.Add(report switch
                {
                    Breakdown breakdown => Read(breakdown),
                    Closure closure => Read(closure),
                    DeclaredBan ban => Read(ban),
                    _ => Read((TonnageChange)report!),
                });
            }
            catch (BadInputException error)
            {
                error.Problems.Where(problem => problem.Code[0] == 'E').ToList()
                    .ForEach(problem => problems.Add(ProblemCode.BadDisruption, ErrorLocation, problem.Cause));
            }
        }

        problems.ThrowIfAny();
        return disruptions[before..];
    }

    private Disruption Read(Breakdown breakdown)
    {
        var (truck, since) =
            (Resolve(breakdown.Truck, trucks.Names, "truck"), breakdown.Since is null ? at : ParseTime(breakdown.Since, "the breakdown's time"));
        if (breakdown.Undelivered)
        {
            undelivered.Add(truck);
        }

        return disruptions.Exists(change => change is { Kind: DisruptionKind.Breakdown } && change.Subject == truck)
            ? throw Refusal($"{truck} has broken down already")
            : trucks.IsOutOfService(truck) ? throw Refusal($"{truck} is out of service on {day.Date:O}, so it has no orders and is no spare")
            : since > at ? throw Refusal($"{truck} breaks down at {FormatTime(since)}, after the replan at {FormatTime(at)}")
            : new Disruption(DisruptionKind.Breakdown, truck, at, since) { Fleet = trucks.FleetOf(truck) };
    }

    private Disruption Read(Closure closure)
    {
        var site = Site(closure.Site);
        var (from, until) = (closure.From is null ? at : ParseTime(closure.From, "the closing time"), closure.Until is null
            ? (DateTimeOffset?)null
            : ParseTime(closure.Until, "the opening time"));
        return site.Kind == SiteKind.Depot
            ? throw Refusal($"{site.Id} is a depot, which cannot close; report its trucks as broken down")
            : until <= from ? throw Refusal($"{site.Id} opens again at {FormatTime(until.Value)}, but closes only at {FormatTime(from)}")
            : new Disruption(DisruptionKind.Closure, site.Id, at, from) { Until = until };
    }

    private Disruption Read(DeclaredBan declared)
    {
        var ban = DeclaredBans.Read(declared, day, new ProblemList());
        return disruptions.Exists(change => change.Ban is { } known && DeclaredBans.AreSame(known, ban))
            ? throw Refusal($"the ban on {DeclaredBans.Describe(ban)} has been declared already")
            : Declare(ban);
    }

    private Disruption Declare(Ban ban) => new(DisruptionKind.Ban, ban.Zone ?? "", at, at) { Ban = ban with { Date = null } };

    private Disruption Read(TonnageChange change)
    {
        var site = Site(change.Site);
        if (site.Kind is not (SiteKind.Production or SiteKind.Backfill) || change.Tonnes is not (>= 0 and <= InputLimits.Tonnes))
        {
            throw Refusal($"a tonnage must be that of a production or backfill site, from 0 to {InputLimits.Tonnes:N0} t; " +
                $"{site.Id} is a {$"{site.Kind}".ToLowerInvariant()} site with {change.Tonnes} t");
        }

        var own = day.Demand.Where(row => row.Site == site.Id).Select(row => row.Material).ToList();
        var material = change.Material is { } named ? Resolve(named, new NameIndex(day.Materials()), "material")
            : (own.Count > 0 ? own : day.Materials()) is [var only] ? only
            : throw Refusal($"name the material at {site.Id}: one of {string.Join(", ", own.Count > 0 ? own : day.Materials())}");
        var moved = TonnesMoved(site, material);

        // A new total below what has already been moved is taken to mean "move no more".
        return new Disruption(DisruptionKind.Tonnage, site.Id, at, at)
        {
            Material = material,
            Tonnes = Math.Max(change.Tonnes, moved),
            TonnesReported = change.Tonnes < moved ? change.Tonnes : null,
        };
    }

    /// <summary>The site's tonnes that can no longer change: loads that have departed, or are already on board at a production site.</summary>
    private double TonnesMoved(Site site, string material)
    {
        var replan = new Replan(orders, at, disruptions) { Progress = Progress };
        var (broken, progress) = (replan.Breakdowns(), replan.CurrentProgress());
        return Math.Round(
            orders.Orders.GroupBy(order => order.Truck).Select(tour => tour.OrderBy(order => order.Leg).ToList())
                .SelectMany(tour => tour.Zip(tour.Skip(1), (before, load) => (before, load)))
                .Where(step => step.load.Material == material && (step.load.From == site.Id || step.load.To == site.Id))
                .Where(step => HasBegun(step.load) || (site.Kind == SiteKind.Production && HasLoadedAfter(step.before)))
                .Sum(step => step.load.Tonnes),
            6);

        bool HasBegun(Order order) => progress.TryGetValue(order.Truck, out var known)
            ? order.Leg <= known.LastLeg
            : order.Depart < broken.GetValueOrDefault(order.Truck, at);

        bool HasLoadedAfter(Order order) =>
            order.Arrive < at && !broken.ContainsKey(order.Truck) && progress.GetValueOrDefault(order.Truck)?.ReadyAt is null;
    }

    private Site Site(string name)
    {
        var id = Resolve(name, sites, "site");
        return day.Sites.First(site => site.Id == id);
    }

    /// <summary>Parses a timestamp, or a time of day in whole minutes. An offset, as in 02:30+02:00, picks one of two equal times.</summary>
    private DateTimeOffset ParseTime(string text, string what)
    {
        var plain = InputText.Normalize(text).Trim();
        var offsetAt = plain.IndexOf('+', StringComparison.Ordinal) is >= 0 and var sign ? sign : plain.Length;
        return TimeParser.ParseTimestamp(plain, zone)
            ?? (TimeParser.ParseMinuteOfDay(plain[..offsetAt]) is { } minute
                ? TimeParser.ParseTimeNearShift(day.Date, day.Settings, $"{minute / 60}:{minute % 60:00}{plain[offsetAt..]}", zone)
                : null)
            ?? throw Refusal($"{what} is {InputText.Quote(text)}, and must be a time such as 11:30");
    }

    private string FormatTime(DateTimeOffset time) => $"{TimeZoneInfo.ConvertTime(time, zone):HH:mm}";
}
