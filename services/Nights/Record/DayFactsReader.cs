using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Drivers;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>Turns a date's record into what a replan starts from: its orders, its scenario as it stands, and where its trucks are.</summary>
internal sealed class DayFactsReader(DecisionRepository decisions, DocumentStore store, SetupRepository setups, DriverReportRepository reports)
{
    public async Task<IssuedOrders> OrdersOf(Run run)
    {
        var decision = await decisions.Of(run);
        return new IssuedOrders(
            await store.Get<Scenario>(decision.ScenarioId), await store.Get<RoadTable>(decision.RoadsId), await store.Get<Scheme>(decision.SchemeId),
            await store.Get<Plan>(decision.Dispatch.PlanId));
    }

    /// <param name="record">Without what the change withdraws.</param>
    public async Task<KnownDay> Read(DayRecord record, IssuedOrders issued, DayChange change)
    {
        var (feed, disruptions) = (change.Feed ?? record.Feed, record.Standing.SelectMany(fact => fact.Disruptions).ToList());
        var (day, takenOut) = LaterSetup.Apply(issued, await Latest(record, issued, feed), disruptions);
        var bans = new MatchedBans(record.Standing.Where(fact => fact.Ban is not null), day);
        var (logs, driven) = await Drivers(record, issued);
        logs = change.Carrier is null ? logs : CarrierReplans.Own(logs, change.Carrier, issued);
        var facts = new DayFacts(bans.Noted(WithFeedNote(day, feed, record)), [.. disruptions, .. bans.AsDisruptions()])
        {
            Positions = logs.ConvertAll(log =>
                OpenReports.TurnedAwayOf(log, issued.Day.Replan) is null ? log.Position with { TurnedAway = null } : log.Position),
            Driven = [.. driven.Join(logs, order => order.Truck, log => log.Truck, (order, _) => order)],
        };
        return new KnownDay(facts, feed, bans, logs, takenOut);
    }

    /// <summary>The date under the latest setup, or under that of its night if the feed or the orders do not fit the latest.</summary>
    /// <param name="feed">Null if none stands, so that there is no demand.</param>
    public async Task<Scenario> Latest(DayRecord record, IssuedOrders issued, Feed? feed)
    {
        var night = record.Night!.Run!.Command.Request.Night!;
        Scenario? day = null;
        try
        {
            day = await Read(record.SetupId);
        }
        catch (BadInputException) when (record.SetupId != night.SetupId)
        {
            // Storing that setup has warned that the feed no longer fits it.
        }

        day = day is not null && LaterSetup.Fits(issued.Day, day) ? day : await Read(night.SetupId);
        return night.CarryOverId is { } id ? CarryOverService.Apply(await store.Get<CarryOver>(id), day) : day;

        async Task<Scenario> Read(string setupId)
        {
            var setup = await store.Get<Setup>(setupId);
            return feed is null
                ? await setups.City(setup) with { Date = record.Date, Demand = [] }
                : ScenarioReader.Read(
                    [.. await store.GetFiles(setup.FilesId), await feed.DemandFile(store)], record.Date, new ProblemList(), isNight: true);
        }
    }

    /// <summary>A day with notes writes its demand beside its orders, which is needed once it is not the night's.</summary>
    private static Scenario WithFeedNote(Scenario day, Feed? feed, DayRecord record)
    {
        var note = feed is null ? "The date's feed is withdrawn." : $"The demand is that of the corrected feed {feed.FileName}.";
        return feed?.Digest == record.Night!.Feed.Digest ? day : day with { Notes = [.. day.Notes, note] };
    }

    /// <summary>
    /// Each reporting driver's log. One whose marks name a stop that the orders in force lack has gone on under earlier orders, so that
    /// log is read against those, as far as its last mark.
    /// </summary>
    /// <returns>The logs, and the legs that were driven so.</returns>
    private async Task<(List<DriverLog> Logs, List<Order> Driven)> Drivers(DayRecord record, IssuedOrders issued)
    {
        var (all, run) = (await reports.On(record.Date), record.InForce!.Run!);
        var orders = new NightOrders(issued.Day, issued.Orders, run.Id, run.StartedAt);
        var (logs, driven) = (DriverLog.Of(issued.Orders, all).FindAll(log => log.HasEverReported), new List<Order>());
        var astray = logs.Index().Where(each => each.Item.FurthestTask is { } task && !new MarkCheck(each.Item, orders).IsOrdered(task)).ToList();
        foreach (var revision in record.Revisions.Where(revision => revision.Row.State == RunState.Completed).Reverse()
            .TakeWhile(_ => astray.Count > 0))
        {
            var tours = (await store.Get<Plan>((await decisions.Of(revision.Run!)).Dispatch.PlanId)).Orders.ToLookup(order => order.Truck);
            foreach (var (index, log) in astray.Where(each => StopTask.Of([.. tours[each.Item.Truck]]).Any(each.Item.FurthestTask!.IsSameAs))
                .ToList())
            {
                var last = log.FurthestTask is { Kind: ReportKind.Load } load ? load.Leg + 1 : log.FurthestTask!.Leg;
                logs[index] =
                    new DriverLog(log.Truck, tours[log.Truck].Where(order => order.Leg <= last), all.Where(report => report.Truck == log.Truck));
                driven.AddRange(logs[index].Tour);
                astray.Remove((index, log));
            }
        }

        return (logs, driven);
    }
}

/// <param name="Logs">Of the drivers who have reported anything.</param>
/// <param name="TakenOut">The trucks that have orders, and that the setup has since taken out of service.</param>
internal sealed record KnownDay(DayFacts Facts, Feed? Feed, MatchedBans Bans, List<DriverLog> Logs, List<Truck> TakenOut);
