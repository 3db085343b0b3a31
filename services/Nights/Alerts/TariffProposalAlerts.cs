using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>Keeps <c>tariff-proposed</c> open for the tariffs that can be answered, and for no others.</summary>
internal sealed class TariffProposalAlerts(TariffRepository tariffs, SetupRepository setups)
{
    /// <summary>Call it whenever a tariff is proposed or answered, and on a new date or setup. Idempotent.</summary>
    /// <returns>Whether a tariff awaits an answer.</returns>
    public async Task<bool> Update(Sql sql)
    {
        if (await tariffs.All(sql) is not [_, ..] all || await setups.Latest(sql, 2) is not [.., var setup] latest)
        {
            return false;
        }

        var today = setup.Settings.DateAt(Sql.Time(sql.Now));
        var waiting = all.FindAll(tariff => IsWaiting(tariff, setup));
        var open = await AlertRepository.Open(sql, AlertKinds.TariffProposed);
        foreach (var stale in open.Where(alert => !waiting.Exists(tariff => tariff.Run.Id == alert.RunId)))
        {
            await AlertRepository.Clear(sql, stale.Id);
        }

        foreach (var tariff in waiting.Where(tariff => !open.Exists(alert => alert.RunId == tariff.Run.Id)))
        {
            var alert = Alert.ForRun(
                AlertKinds.TariffProposed, null, tariff.Run.Id,
                $"A tariff is proposed from {tariff.From:O}. Fees stay as they are until it is approved.");

            // A new setup can undo a lapse. A cleared alert stays cleared, so this takes a new id.
            var isOpenAgain = tariff.Run.EndedAt < setup.StoredAt && !IsWaiting(tariff, latest[0]);
            await AlertRepository.Raise(sql, isOpenAgain ? alert with { Id = $"{alert.Id}/{setup.Version}" } : alert);
        }

        return waiting.Count > 0;

        bool IsWaiting(ProposedTariff tariff, Setup under) => tariff.Status(all, under.Settings, today, replacement: null) == TariffStatus.Proposed;
    }
}
