using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Tariffs;

/// <summary>Proposes each period's tariff when it is due, however overdue, and raises the alerts of the tariff in force.</summary>
internal sealed class TariffJob(
    Database database, SetupRepository setups, TariffRepository tariffs, TariffStarter starter, TariffMonitor monitor, AlertRepository alerts,
    TariffProposalAlerts proposalAlerts, Outbox outbox, TimeProvider clock) : IPeriodicJob
{
    private (string Setup, DateOnly Today, int Events) lastSeen;

    public async Task Run(CancellationToken cancellation)
    {
        if (await setups.Current() is not var (setupId, setup))
        {
            return;
        }

        // Only a new setup, date, feed or decision can change what there is to do.
        var (settings, today) = (setup.Settings, setup.Settings.DateAt(clock.GetUtcNow()));
        var events = await database.Read(sql => sql.Scalar<int>("SELECT (SELECT COUNT(*) FROM feeds) + (SELECT COUNT(*) FROM audit)"));
        if ((setupId, today, events) == lastSeen)
        {
            return;
        }

        var all = await tariffs.All();
        if (all.Exists(tariff => tariff.Ruling is null))
        {
            await database.Write(proposalAlerts.Update);
        }

        if (settings.TariffPeriod != TariffPeriod.Nightly)
        {
            await ProposeIfDue(all, TariffStarter.DuePeriod(settings, today));
            await AlertOnOutcome(all, settings, today);
        }

        lastSeen = (setupId, today, events);
    }

    /// <summary>The same in every process, so that two schedulers start one run.</summary>
    private static Guid RunIdFor(DateOnly from) => NameBasedId.Of($"tariff/{from:O}");

    private async Task ProposeIfDue(List<ProposedTariff> all, DateOnly from)
    {
        try
        {
            await outbox.Send(all.Exists(tariff => tariff.From == from) ? null : await starter.Design(RunIdFor(from), from, by: null));
        }
        catch (ConflictException error)
        {
            await alerts.Raise(new Alert(
                TariffAlerts.NotDesignedId(from), AlertKinds.TariffNotDesigned, null, null,
                $"The tariff from {from:O} is not designed yet: {error.Message}. Until one is approved, fees stay as they are."));
        }
    }

    /// <summary>Each alert is raised once for a tariff and a period. Tomorrow's orders count, since they are planned tonight.</summary>
    private async Task AlertOnOutcome(List<ProposedTariff> all, Settings settings, DateOnly today)
    {
        ProposedTariff?[] current = [ProposedTariff.InForce(all, today), ProposedTariff.InForce(all, today.AddDays(1))];
        foreach (var tariff in current.OfType<ProposedTariff>().Distinct())
        {
            var outcome = await monitor.OutcomeOf(tariff, settings);
            if (outcome is { IsOverBudget: true })
            {
                await Raise(AlertKinds.TariffOverBudget, $"After {outcome.Nights} nights, the period to {outcome.Until:O} is heading for a subsidy " +
                    $"of {outcome.Projected:N0}, over its budget of {outcome.Budget:N0}.");
            }

            if (outcome is { HasStoppedWorking: true })
            {
                await Raise(AlertKinds.TariffNotWorking, $"On the last nights the tariff cut pollution by {outcome.CutPercent:0.0}%, against a " +
                    $"forecast of {outcome.ForecastCutPercent:0.0}%, and changed carriers' profit by {outcome.ProfitChangePercent:+0.0;-0.0;0}%.");
            }

            Task Raise(string kind, string text) =>
                alerts.Raise(new Alert($"{kind}/{tariff.Run.Id}/{outcome.From:O}", kind, null, tariff.Run.Id, text));
        }
    }
}
