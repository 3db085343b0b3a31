using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;

namespace CwPipeline.Nights.Record;

/// <summary>Checks a change against a date's record, and builds the scenario that obeys both. It stores nothing.</summary>
internal sealed class ReplanDrafter(DayFactsReader reader)
{
    public async Task<(Scenario Day, Draft Draft, MatchedBans Bans)> Draft(DayRecord record, DayChange change)
    {
        var issued = await reader.OrdersOf(record.InForce!.Run!);
        var request = change.Carrier is null ? change.Request : CarrierReplans.Allow(change.Request, change.Carrier, issued);
        var withdrawn = (request.Withdrawn ?? []).Distinct().Select(number => Standing(record, number)).ToList();
        List<Fact> added = change.WithdrawnFeed is null ? [] : [New() with { WithdrawnFeed = change.WithdrawnFeed }];
        var next = record with { Facts = [.. record.Facts.Where(entry => !withdrawn.Contains(entry.Fact)), .. added.Select(fact => new FactEntry(fact))] };

        var (feed, disruptions) = (change.Feed ?? next.Feed, next.Standing.SelectMany(fact => fact.Disruptions).ToList());
        var (day, takenOut) = LaterSetup.Apply(issued, await reader.Latest(record, issued, feed), disruptions);
        var bans = new MatchedBans(next.Standing.Where(fact => fact.Ban is not null), day);
        var (logs, driven) = await reader.Drivers(record, issued);
        logs = change.Carrier is null ? logs : CarrierReplans.Own(logs, change.Carrier, issued);
        var facts = new DayFacts(bans.Noted(WithFeedNote(day, feed, record)), [.. disruptions, .. bans.AsDisruptions()])
        {
            Positions = [.. logs.Select(log => OpenReports.TurnedAwayOf(log, issued.Day.Replan) is null ? log.Position with { TurnedAway = null } : log.Position)],
            Driven = [.. driven.Join(logs, order => order.Truck, log => log.Truck, (order, _) => order)],
            Restored = [.. withdrawn.SelectMany(fact => fact.Replaced).DistinctBy(tour => tour.Truck)],
        };

        // Once trucks have driven the whole shift, no leg is left to change.
        var from = record is { IsShiftOver: true, WasDriven: true } && request.At == ReplanRequest.Now ? $"{day.ShiftEnd().AddMinutes(-1):O}" : request.At;
        var parsed = new RequestReader(issued, facts, request with { At = from }, record.Now);
        if (change.Carrier is not null)
        {
            CarrierReplans.RefuseIfAhead(parsed.At, issued.Day, record.Now);
        }

        added.AddRange(parsed.Read().Select(each => each.Ban is null ? New() with { Disruptions = [each] } : New() with { Ban = each.Ban }));
        var reported = logs.Where(log => log.Breakdown is { } report && !withdrawn.Exists(fact => fact.ReportId == report.Id));
        TakeInBreakdowns(added, reported, new TruckRoster(day, issued.Orders, disruptions), disruptions, parsed.At, record.Date);
        if (change.Carrier is not null && added.Count == 0)
        {
            throw new ForbiddenException("a carrier may report only breakdowns of its own trucks");
        }

        facts = parsed.Facts(added.SelectMany(fact => fact.Ban is { } ban ? [MatchedBans.Declared(ban, parsed.At)] : fact.Disruptions));

        // Before the shift a new feed may as well change every truck, as a new night would.
        var isNewDay = record.Now < record.ShiftStart && feed?.Digest != record.InForce.Feed.Digest;
        var replanned = DisruptedDay.Of(issued, WithTakenOut(facts, takenOut, issued, parsed.At), parsed.At, request with { EveryTruck = request.EveryTruck || isNewDay });
        if (replanned.Replan!.Disruptions.Where(each => each.Kind == DisruptionKind.Edit).ToList() is [_, ..] edit)
        {
            var replaced = edit.ConvertAll(each =>
                new TruckOrders(each.Subject, each.Fleet!, [.. issued.Orders.Orders.Where(order => order.Truck == each.Subject)]));
            added.Add(New() with { Disruptions = edit, Move = request.Move, Swap = request.Swap, Replaced = replaced });
        }

        // What the record holds besides concerns every carrier, whoever's request first takes it in.
        var carrier = record.IsObeyedBy(record.InForce) ? change.Carrier : null;
        var draft = new Draft(record.Stamp, parsed.At, change.By, added, withdrawn.ConvertAll(fact => fact.Number), change.Feed);
        return (replanned with { Replan = replanned.Replan with { Carrier = carrier } }, draft, bans);

        Fact New() => new(0, record.Date, change.By, record.Now);
    }

    private static Fact Standing(DayRecord record, int number) => record.Facts.FirstOrDefault(entry => entry.Fact.Number == number) switch
    {
        null => throw RequestReader.Refusal($"the log of {record.Date:O} has no entry {number}"),
        { WithdrawnAt: not null } => throw RequestReader.Refusal($"entry {number} has been withdrawn already"),
        var entry => entry.Fact,
    };

    /// <summary>A day with notes writes its demand beside its orders, which is needed once it is not the night's.</summary>
    private static Scenario WithFeedNote(Scenario day, Feed? feed, DayRecord record) =>
        feed?.Digest == record.Revisions.First(revision => revision.Run is not null).Feed.Digest ? day
        : day with { Notes = [.. day.Notes, feed is null ? "The date's feed is withdrawn." : $"The demand is that of the corrected feed {feed.FileName}."] };

    /// <summary>A breakdown that a driver has reported stands like any other, whether or not the request names it.</summary>
    private static void TakeInBreakdowns(
        List<Fact> added, IEnumerable<DriverLog> logs, TruckRoster roster, List<Disruption> standing, DateTimeOffset at, DateOnly date)
    {
        foreach (var log in logs.Where(log => roster.IsInService(log.Truck) && !standing.Exists(each => IsBreakdownOf(each, log.Truck))))
        {
            var (report, named) = (log.Breakdown!, added.FindIndex(fact => fact.Disruptions.Any(each => IsBreakdownOf(each, log.Truck))));
            var since = report.At < at ? report.At.AddTicks(-(report.At.UtcTicks % TimeSpan.TicksPerMinute)) : at;
            if (named < 0)
            {
                var breakdown = new Disruption(DisruptionKind.Breakdown, log.Truck, at, since) { Fleet = roster.FleetOf(log.Truck) };
                added.Add(new Fact(0, date, By: null, report.At) { Disruptions = [breakdown], ReportId = report.Id });
            }
            else
            {
                var given = added[named].Disruptions[0];
                added[named] = added[named] with { Disruptions = [given.From == at ? given with { From = since } : given], ReportId = report.Id };
            }
        }
    }

    /// <summary>A truck that the setup has taken out of service stops as a broken one does, for as long as the setup says so.</summary>
    private static DayFacts WithTakenOut(DayFacts facts, List<Truck> trucks, IssuedOrders issued, DateTimeOffset at)
    {
        var sound = trucks.FindAll(truck => !facts.Disruptions.Any(each => IsBreakdownOf(each, truck.Plate)));
        return facts with
        {
            Day = facts.Day with { Notes = [.. facts.Day.Notes, .. sound.Select(truck => $"{truck.Plate} is out of service in the setup, so it drives no more.")] },
            Disruptions =
            [
                .. facts.Disruptions,
                .. sound.Select(truck => issued.Day.Replan?.Disruptions.FirstOrDefault(each => IsBreakdownOf(each, truck.Plate))
                    ?? new Disruption(DisruptionKind.Breakdown, truck.Plate, at, at) { Fleet = truck.Fleet }),
            ],
        };
    }

    private static bool IsBreakdownOf(Disruption change, string truck) => change.Kind == DisruptionKind.Breakdown && change.Subject == truck;
}
