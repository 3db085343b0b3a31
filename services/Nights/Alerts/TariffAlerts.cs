using CwPipeline.Messages;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>The alerts that follow from a proposed tariff's run. They have no service date, so that no night clears them.</summary>
internal sealed class TariffAlerts(TariffProposalAlerts proposals)
{
    public static string NotDesignedId(DateOnly from) => $"{AlertKinds.TariffNotDesigned}/{from:O}";

    /// <summary>Called with each new message of the run, in the transaction that stores that message.</summary>
    public async Task Update(Sql sql, Guid run, DateOnly from, object next)
    {
        if (next is RunCompleted)
        {
            await AlertRepository.Clear(sql, NotDesignedId(from));
            await proposals.Update(sql);
        }
        else if (next is RunFailed failure)
        {
            await AlertRepository.Raise(sql, Alert.ForRun(
                AlertKinds.TariffNotDesigned, null, run, $"The tariff from {from:O} could not be designed: {failure.Reason}"));
        }
    }
}
