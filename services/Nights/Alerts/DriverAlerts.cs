using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>
/// Keeps one alert open for each of a date's <see cref="OpenReports"/>. A cleared id cannot be raised again, so an id is the alert's
/// subject followed by the tap or the run that raised it. A subject can then come back.
/// </summary>
internal static class DriverAlerts
{
    /// <summary>Raises and clears all of the date's alerts from drivers, against the orders that have come into force.</summary>
    public static async Task Update(Sql sql, Scenario day, Plan orders, Guid run)
    {
        var inForce = await NightOrders.Of(sql, day, orders, run);
        var wanted = DriverLog.Of(orders, await DriverReportRepository.On(sql, day.Date)).SelectMany(log => Subjects(log, inForce)).ToList();
        var open = await Open(sql, day.Date);
        await Clear(sql, open.Where(id => !wanted.Exists(subject => IsAbout(id, subject.Id))));
        await Raise(sql, wanted, open, run);
    }

    /// <summary>Changes only what one report has changed, so that a dismissed alert does not return with every tap.</summary>
    /// <param name="earlier">The truck's reports before this one.</param>
    public static async Task UpdateAfter(Sql sql, NightOrders orders, List<DriverReport> earlier, DriverReport report)
    {
        var tour = orders.Plan.Orders.Where(order => order.Truck == report.Truck).ToList();
        var before = Subjects(new DriverLog(report.Truck, tour, earlier), orders).ToList();
        var after = Subjects(new DriverLog(report.Truck, tour, [.. earlier, report]), orders).ToList();
        var (ended, begun) = (before.Except(after).ToList(), after.Except(before).ToList());
        if (ended.Count + begun.Count > 0)
        {
            var open = await Open(sql, orders.Day.Date);
            await Clear(sql, open.Where(id => ended.Exists(subject => IsAbout(id, subject.Id))));
            await Raise(sql, begun, open, NameBasedId.Of(report.Id));
        }
    }

    public static async Task ClearBreakdown(Sql sql, DateOnly date, DriverReport breakdown) =>
        await Clear(sql, (await Open(sql, date)).Where(id => IsAbout(id, BreakdownSubject(date, breakdown))));

    /// <summary>The truck's alerts, each with only its subject as its id.</summary>
    private static IEnumerable<Alert> Subjects(DriverLog log, NightOrders orders)
    {
        var (open, truck, date) = (OpenReports.Of(log, orders), log.Truck, orders.Day.Date);
        if (open.Breakdown is { } breakdown)
        {
            yield return new Alert(
                BreakdownSubject(date, breakdown), AlertKinds.TruckBrokenDown, date, orders.Run,
                $"The driver of {truck} reports a breakdown at {Clock(breakdown)}. Replan {date:O} without it.");
        }

        if (open.Decline is { } decline)
        {
            yield return About(
                AlertKinds.OrdersDeclined, decline.Id,
                $"The driver of {truck} declined the orders for {date:O} at {Clock(decline)}. Call the driver, or give the work to another truck.");
        }

        if (open.TurnedAway is { } refusal)
        {
            yield return About(
                AlertKinds.TruckTurnedAway, refusal.Id,
                $"The driver of {truck} was turned away from {refusal.Task!.Site} at {Clock(refusal)}. Replan {date:O}.");
        }

        if (open.MarksDisagree)
        {
            yield return About(
                AlertKinds.MarksDisagree, "", $"What the driver of {truck} has marked disagrees with the orders in force. Replan {date:O}.");
        }

        Alert About(string kind, string report, string text) =>
            new($"{kind}/{date:O}/{NameBasedId.Of($"{report}/{truck}")}", kind, date, orders.Run, text);

        // A time that the clocks show twice also gets its offset.
        string Clock(DriverReport report)
        {
            var zone = TimeZoneInfo.FindSystemTimeZoneById(orders.Day.Settings.TimeZone);
            var local = TimeZoneInfo.ConvertTime(report.At, zone);
            return zone.IsAmbiguousTime(report.At) ? $"{local:HH:mm} (UTC{local:zzz})" : $"{local:HH:mm}";
        }
    }

    /// <summary>Stores of every release hold open alerts under this name.</summary>
    private static string BreakdownSubject(DateOnly date, DriverReport report) =>
        $"{AlertKinds.TruckBrokenDown}/{date:O}/{NameBasedId.Of($"{report.Id}/{report.Truck}")}";

    private static bool IsAbout(string id, string subject) => id.StartsWith(subject, StringComparison.Ordinal);

    private static async Task<List<string>> Open(Sql sql, DateOnly date) => (await sql.Query<(string Id, string Kind)>(
        "SELECT id, kind FROM alerts WHERE service_date = @date AND cleared_at IS NULL", new { date = Sql.Key(date) }))
        .FindAll(alert => AlertKinds.FromDrivers.Contains(alert.Kind)).ConvertAll(alert => alert.Id);

    private static async Task Raise(Sql sql, List<Alert> subjects, List<string> open, Guid occasion)
    {
        foreach (var subject in subjects.Where(subject => !open.Exists(id => IsAbout(id, subject.Id))))
        {
            await AlertRepository.Raise(sql, subject with { Id = $"{subject.Id}/{occasion}" });
        }
    }

    private static async Task Clear(Sql sql, IEnumerable<string> ids)
    {
        foreach (var id in ids)
        {
            await AlertRepository.Clear(sql, id);
        }
    }
}
