using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Drivers;

namespace CwPipeline.Nights.Record;

/// <summary>Checks a change against a date's record, and builds the scenario that obeys both. It stores nothing.</summary>
internal sealed class ReplanDrafter(DayFactsReader reader)
{
    public async Task<(Scenario Day, Draft Draft, MatchedBans Bans)> Draft(DayRecord record, DayChange change)
    {
        var issued = await reader.OrdersOf(record.InForce!.Run!);
        var request = change.Carrier is null ? change.Request : CarrierReplans.Allow(change.Request, change.Carrier, issued);
        var withdrawn = (request.Withdrawn ?? []).Distinct().Select(number => Standing(record, number)).ToList();
        var blank = new Fact(0, record.Date, change.By, record.Now);
        List<Fact> added = change.WithdrawnFeed is null ? [] : [blank with { WithdrawnFeed = change.WithdrawnFeed }];
        var left = record.Facts.Where(entry => !withdrawn.Contains(entry.Fact)).Concat(added.Select(fact => new FactEntry(fact)));
        var known = await reader.Read(record with { Facts = [.. left] }, issued, change);

        var parsed = new RequestReader(issued, known.Facts, request with { At = From(request, record, issued.Day) }, record.Now);
        added.AddRange(parsed.Read().Select(each => each.Ban is null ? blank with { Disruptions = [each] } : blank with { Ban = each.Ban }));
        var reported = known.Logs.Where(log => log.Breakdown is { } report && !withdrawn.Exists(fact => fact.ReportId == report.Id));
        TakeInBreakdowns(added, reported, issued, known.Facts, parsed.At);
        if (change.Carrier is not null)
        {
            CarrierReplans.Check(added, parsed.At, issued.Day, record.Now);
        }

        // What the orders have missed holds from now, even if the request is about a later time.
        var next = RequestReader.NextChange(issued.Day, record.Now);
        var isBehind = !record.IsObeyedBy(record.InForce) || added.Exists(fact => fact is { ReportId: not null, By: null });
        var at = isBehind && !record.IsShiftOver && next < parsed.At ? next : parsed.At;
        var facts = parsed.Facts(added.SelectMany(fact => fact.Ban is { } ban ? [MatchedBans.Declared(ban, parsed.At)] : fact.Disruptions));
        facts = WithTakenOut(facts, known.TakenOut, issued, at) with
        {
            Restored = [.. withdrawn.SelectMany(fact => fact.Replaced).DistinctBy(tour => tour.Truck)],
        };

        // Before the shift a new feed may as well change every truck, as a new night would.
        var freesAll = request.EveryTruck || (record.Now < record.ShiftStart && known.Feed?.Digest != record.InForce.Feed.Digest);
        var day = DisruptedDay.Of(issued, facts, at, request with { EveryTruck = freesAll });
        if (day.Replan!.Disruptions.Where(each => each.Kind == DisruptionKind.Edit).ToList() is [_, ..] edit)
        {
            var replaced = edit.ConvertAll(each =>
                new TruckOrders(each.Subject, each.Fleet!, [.. issued.Orders.Orders.Where(order => order.Truck == each.Subject)]));
            added.Add(blank with { Disruptions = edit, Move = request.Move, Swap = request.Swap, Replaced = replaced });
        }

        // What the record holds besides concerns every carrier, whoever's request first takes it in.
        var carrier = record.IsObeyedBy(record.InForce) ? change.Carrier : null;
        var draft = new Draft(record.Stamp, at, change.By, added, withdrawn.ConvertAll(fact => fact.Number), change.Feed);
        return (day with { Replan = day.Replan with { Carrier = carrier } }, draft, known.Bans);
    }

    /// <summary>Once trucks have driven the whole shift, no leg is left to change.</summary>
    private static string From(ReplanRequest request, DayRecord record, Scenario day) =>
        record is { IsShiftOver: true, WasDriven: true } && request.At == ReplanRequest.Now ? $"{day.ShiftEnd().AddMinutes(-1):O}" : request.At;

    private static Fact Standing(DayRecord record, int number) => record.Facts.FirstOrDefault(entry => entry.Fact.Number == number) switch
    {
        null => throw RequestReader.Refusal($"the log of {record.Date:O} has no entry {number}"),
        { WithdrawnAt: not null } => throw RequestReader.Refusal($"entry {number} has been withdrawn already"),
        var entry => entry.Fact,
    };

    /// <summary>A breakdown that a driver has reported stands like any other, whether or not the request names it.</summary>
    private static void TakeInBreakdowns(List<Fact> added, IEnumerable<DriverLog> logs, IssuedOrders issued, DayFacts known, DateTimeOffset at)
    {
        var roster = new TruckRoster(known.Day, issued.Orders, known.Disruptions);
        foreach (var log in logs.Where(log => roster.IsInService(log.Truck) && !known.Disruptions.Any(each => IsBreakdownOf(each, log.Truck))))
        {
            var (report, named) = (log.Breakdown!, added.FindIndex(fact => fact.Disruptions.Any(each => IsBreakdownOf(each, log.Truck))));
            var since = report.At < at ? report.At.AddTicks(-(report.At.UtcTicks % TimeSpan.TicksPerMinute)) : at;
            if (named < 0)
            {
                var breakdown = new Disruption(DisruptionKind.Breakdown, log.Truck, at, since) { Fleet = roster.FleetOf(log.Truck) };
                added.Add(new Fact(0, known.Day.Date, By: null, report.At) { Disruptions = [breakdown], ReportId = report.Id });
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
        var notes = sound.Select(truck => $"{truck.Plate} is out of service in the setup, so it drives no more.");
        return facts with
        {
            Day = facts.Day with { Notes = [.. facts.Day.Notes, .. notes] },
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
