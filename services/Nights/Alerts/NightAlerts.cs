using CwPipeline.Messages;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>Raises and clears the alerts that follow from a night's progress.</summary>
internal static class NightAlerts
{
    /// <summary>Called with each new message of a night's run, in the transaction that stores that message.</summary>
    public static async Task Update(Sql sql, DocumentStore store, RunRequest night, object next)
    {
        if (next is RunCompleted)
        {
            await ClearEarlier(sql, night);
        }

        // A slow run may complete after a later revision, and its orders then never come into force.
        if (next is RunCompleted && night.Date is { } date && (await DriverReportRepository.Counts(sql, date)).Count > 0
            && await NightRepository.RunInForce(sql, date) == night.RunId)
        {
            var orders = await NightOrders.Load(sql, store, night.RunId);
            await DriverAlerts.Update(sql, orders.Day, orders.Plan, orders.Run);
        }

        if (next is RunCompleted or RunFailed)
        {
            await NightProposalAlerts.Update(sql);
        }

        if (next is RunCompleted completed)
        {
            await RaiseForDispatcher(sql, night, completed);
        }

        var (kind, text) = next switch
        {
            RunFailed failure => (AlertKinds.RunFailed, $"The run for {night.Date:O} failed: {failure.Reason}"),
            DesignAbandoned design => (AlertKinds.DesignAbandoned, $"The orders for {night.Date:O} follow the scheme in force: {design.Reason}"),
            RunCompleted { Shortfalls.Count: > 0 } =>
                (AlertKinds.DemandUnmet, $"The orders for {night.Date:O} leave demand unmet. See unserved.csv."),
            _ => default,
        };
        if (kind is not null)
        {
            await AlertRepository.Raise(sql, Alert.ForRun(kind, night.Date, night.RunId, text));
        }
    }

    private static async Task RaiseForDispatcher(Sql sql, RunRequest night, RunCompleted completed)
    {
        if (night.Amendment is { IsUnattended: true } && completed.ChangedTrucks > 0)
        {
            var text = $"A feed, a ban or a setup has changed the orders for {night.Date:O}. Drivers to call: {completed.ChangedTrucks:N0}.";
            await AlertRepository.Raise(sql, Alert.ForRun(AlertKinds.DriversToCall, night.Date, night.RunId, text));
        }

        if (completed.StrandedTrucks > 0)
        {
            var text = $"The orders for {night.Date:O} leave trucks with no way home: {completed.StrandedTrucks:N0}.";
            await AlertRepository.Raise(sql, Alert.ForRun(AlertKinds.TrucksStranded, night.Date, night.RunId, text));
        }
    }

    /// <summary>Once a date has orders, the alerts of its earlier runs are out of date. This run's own fallback alert stays.</summary>
    private static async Task ClearEarlier(Sql sql, RunRequest night)
    {
        var values = new { day = Sql.Key(night.Date), run = Sql.Key(night.RunId), sql.Now };
        await sql.Execute(
            """
            UPDATE alerts SET cleared_at = @Now
            WHERE service_date = @day AND cleared_at IS NULL
              AND kind NOT IN ('approval-wanted', 'truck-broken-down', 'orders-declined', 'truck-turned-away', 'marks-disagree', 'drivers-to-call')
              AND (run_id = @run AND kind = 'run-late' OR run_id IS NULL AND kind = 'run-failed'
                OR run_id IN (SELECT id FROM runs WHERE started_at < (SELECT started_at FROM runs WHERE id = @run)))
            """,
            values);
    }
}
