using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>Validates what a dispatcher reports against the day and its orders, and turns it into disruptions.</summary>
internal sealed class RequestReader
{
    private const int MaxReports = 1000;
    private const string ErrorLocation = "replan";

    private readonly IssuedOrders issued;
    private readonly DayFacts facts;
    private readonly ReplanRequest request;
    private readonly Scenario day;
    private readonly TimeZoneInfo zone;
    private readonly TruckRoster trucks;
    private readonly List<Disruption> known;

    /// <param name="now">The current time, given for a stored night: its trucks are really out, so it cannot be replanned in the past.</param>
    public RequestReader(IssuedOrders issued, DayFacts facts, ReplanRequest request, DateTimeOffset? now)
    {
        (this.issued, this.facts, this.request, day, known) = (issued, facts, request, facts.Day, [.. facts.Disruptions]);
        (zone, trucks) = (TimeZoneInfo.FindSystemTimeZoneById(day.Settings.TimeZone), new TruckRoster(day, issued.Orders, known));
        At = now is { } time && request.At == ReplanRequest.Now ? NextChange(issued.Day, time) : ParseTime(request.At, "the time");
        if (At >= day.ShiftEnd())
        {
            throw TooEarly($"the shift ends at {Format(day.ShiftEnd())}");
        }

        if (now > day.ShiftStart() && now < day.ShiftEnd() && At < now.Value.AddMinutes(-day.Settings.IntervalMinutes))
        {
            throw TooEarly($"it is {Format(now.Value)} now, and more legs have begun. Replan from now, and give a breakdown its own earlier time");
        }
    }

    /// <summary>From when orders may change.</summary>
    public DateTimeOffset At { get; }

    public bool IsEmpty => Reports.Length == 0 && request is { Withdrawn: not [_, ..], Move: null, Swap: null };

    private object?[] Reports =>
    [
        .. request.Breakdowns ?? [], .. request.Closures ?? [], .. request.Tonnages ?? [], .. request.Bans ?? [], .. request.Slowdowns ?? [],
        .. request.Pins ?? [], .. request.Delays ?? [],
    ];

    /// <summary>The first time from which a day's orders can still change. Once its shift is over, that is where its last replan began.</summary>
    public static DateTimeOffset NextChange(Scenario day, DateTimeOffset now)
    {
        var (start, step) = (day.ShiftStart(), day.Settings.IntervalMinutes);
        var next = start.AddMinutes(Math.Max(0, Math.Ceiling((now - start).TotalMinutes / step)) * step);
        return now >= day.ShiftEnd() ? day.Replan?.At ?? start : next < day.ShiftEnd() ? next
            : now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerMinute));
    }

    public static BadInputException Refusal(string cause) => ProblemCode.BadDisruption.ToException(ErrorLocation, cause);

    public static BadInputException WrongCount() => Refusal($"give from 1 to {MaxReports:N0} breakdowns, closures, tonnages and bans");

    public BadInputException TooEarly(string reason) => Refusal($"orders cannot change from {Format(At)}: {reason}");

    public string Format(DateTimeOffset time) => $"{TimeZoneInfo.ConvertTime(time, zone):HH:mm}";

    /// <summary>The request's disruptions. One that only repeats a closure or a pin that stands is left out.</summary>
    public List<Disruption> Read()
    {
        if (Reports.Length > MaxReports || Reports.Contains(null))
        {
            throw WrongCount();
        }

        var problems = new ProblemList();
        foreach (var report in Reports)
        {
            try
            {
                var change = report switch
                {
                    Breakdown breakdown => Read(breakdown),
                    Closure closure => Read(closure),
                    TonnageChange tonnage => Read(tonnage),
                    DeclaredBan ban => Read(ban),
                    Slowdown slowdown => Read(slowdown),
                    string truck => Pin(truck),
                    _ => null,
                };
                known.AddRange(change is null ? [] : [change]);
            }
            catch (BadInputException error)
            {
                error.Problems.Where(problem => problem.Code[0] == 'E').ToList()
                    .ForEach(problem => problems.Add(ProblemCode.BadDisruption, ErrorLocation, problem.Cause));
            }
        }

        problems.ThrowIfAny();
        return known[facts.Disruptions.Count..];
    }

    /// <summary>The day's facts with these added, and with the delays that the request reports.</summary>
    public DayFacts Facts(IEnumerable<Disruption> added) => facts with
    {
        Disruptions = [.. facts.Disruptions, .. added],
        Positions = [.. (request.Delays ?? []).Select(Read).Concat(facts.Positions).DistinctBy(position => position.Truck)],
    };

    private Disruption Read(Breakdown breakdown)
    {
        var (truck, since) = (trucks.Resolve(breakdown.Truck), breakdown.Since is null ? At : ParseTime(breakdown.Since, "the breakdown's time"));
        return IsKnown(DisruptionKind.Breakdown, truck) ? throw Refusal($"{truck} has broken down already")
            : since > At ? throw Refusal($"{truck} breaks down at {Format(since)}, after the replan at {Format(At)}")
            : new Disruption(DisruptionKind.Breakdown, truck, At, since) { Fleet = trucks.FleetOf(truck), IsUndelivered = breakdown.Undelivered };
    }

    private Disruption? Read(Closure closure)
    {
        var (site, from) = (Site(closure.Site), closure.From is null ? At : ParseTime(closure.From, "the closing time"));
        var until = closure.Until is null ? (DateTimeOffset?)null : ParseTime(closure.Until, "the opening time");
        return site.Kind == SiteKind.Depot ? throw Refusal($"{site.Id} is a depot, which cannot close; report its trucks as broken down")
            : until <= from ? throw Refusal($"{site.Id} opens again at {Format(until.Value)}, but closes only at {Format(from)}")
            : known.Exists(other => other.Closes(site.Id, from) && (other.Until is null || until <= other.Until)) ? null
            : new Disruption(DisruptionKind.Closure, site.Id, At, from) { Until = until };
    }

    private Disruption Read(DeclaredBan declared)
    {
        var ban = DeclaredBans.Read(declared, day, new ProblemList());
        return known.Exists(change => change.Ban is { } other && DeclaredBans.AreSame(other, ban))
            ? throw Refusal($"the ban on {DeclaredBans.Describe(ban)} has been declared already")
            : new Disruption(DisruptionKind.Ban, ban.Zone ?? "", At, At) { Ban = ban };
    }

    private Disruption Read(TonnageChange change)
    {
        var site = Site(change.Site);
        if (site.Kind is not (SiteKind.Production or SiteKind.Backfill) || change.Tonnes is not (>= 0 and <= InputLimits.Tonnes))
        {
            throw Refusal($"a tonnage must be that of a production or backfill site, from 0 to {InputLimits.Tonnes:N0} t; " +
                $"{site.Id} is a {$"{site.Kind}".ToLowerInvariant()} site with {change.Tonnes} t");
        }

        var (rows, all) = (day.Demand.Where(row => row.Site == site.Id).ToList(), day.Materials().Union(issued.Day.Materials()).ToList());
        var choices = rows.Count > 0 ? rows.ConvertAll(row => row.Material) : all;
        var material = change.Material is { } named ? Resolve(named, new NameIndex(all), "material")
            : choices is [var only] ? only
            : throw Refusal($"name the material at {site.Id}: one of {string.Join(", ", choices)}");
        return new Disruption(DisruptionKind.Tonnage, site.Id, At, At)
        {
            Material = material,
            Tonnes = change.Tonnes,
            TonnesBefore = rows.Where(row => row.Material == material).Sum(row => row.Tonnes),
        };
    }

    private Disruption Read(Slowdown slowdown)
    {
        var until = slowdown.Until is null ? (DateTimeOffset?)null : ParseTime(slowdown.Until, "the end of the slowdown");
        return slowdown.Factor is not (> 1 and <= InputLimits.SlowdownFactor)
            ? throw Refusal($"slow roads need a factor above 1 and at most {InputLimits.SlowdownFactor}, such as 1.5 for half as long again")
            : until <= At ? throw Refusal($"the roads are clear at {Format(until.Value)}, which is not after the replan at {Format(At)}")
            : new Disruption(DisruptionKind.Slowdown, "", At, At) { Factor = slowdown.Factor, Until = until };
    }

    private Disruption? Pin(string name) => trucks.Resolve(name) is var truck && IsKnown(DisruptionKind.Breakdown, truck)
        ? throw Refusal($"{truck} has broken down already")
        : IsKnown(DisruptionKind.Pin, truck) ? null
        : new Disruption(DisruptionKind.Pin, truck, At, At) { Fleet = trucks.FleetOf(truck) };

    /// <summary>The truck is that late at the stop after its last mark, or else at the end of the leg that it has begun by the clock.</summary>
    private DriverPosition Read(Delay delay)
    {
        var truck = trucks.Resolve(delay.Truck);
        var position = facts.Positions.FirstOrDefault(each => each.Truck == truck) ?? new DriverPosition(truck, null);
        var begun = issued.Orders.Orders.Where(order => order.Truck == truck && order.Depart < At).OrderBy(order => order.Leg).ToList();
        var leg = begun.Find(order => order.Leg > position.LastStop?.Leg) ?? begun.LastOrDefault()
            ?? throw Refusal($"{truck} has no leg before {Format(At)} on which to be late");
        var due = new ProgressEstimator(issued, new Replan(issued.Orders, At, [])).ServedAt(leg);
        return delay.Minutes is > 0 and <= DailyWindows.MinutesPerDay
            ? position with { Expected = new MarkedStop(leg.Leg, due.AddMinutes(delay.Minutes), IsLoad: false) }
            : throw Refusal($"a delay must be from 1 to {DailyWindows.MinutesPerDay:N0} minutes");
    }

    private static string Resolve(string name, NameIndex names, string what) =>
        names.Find(name) ?? throw Refusal($"there is no {what} {InputText.Quote(name)}{names.Hint(name)}");

    private bool IsKnown(DisruptionKind kind, string subject) => known.Exists(change => (change.Kind, change.Subject) == (kind, subject));

    private Site Site(string name)
    {
        var id = Resolve(name, new NameIndex(day.Sites.Select(site => site.Id)), "site");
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
}
