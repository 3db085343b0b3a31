using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>Keeps <c>approval-wanted</c> open for the one nightly proposal that can be answered, and for no other.</summary>
internal static class NightProposalAlerts
{
    /// <summary>Call it whenever a night starts or ends, or a proposal is answered. Idempotent.</summary>
    /// <returns>Whether a proposal awaits an answer.</returns>
    public static async Task<bool> Update(Sql sql)
    {
        var (latest, abandoned) = await LatestNight(sql);
        var waiting = latest?.Outcome is RunCompleted { ProposesScheme: true } && await AuditLog.Of(sql, Ruling.KeyFor(latest.Id)) is null
            ? latest
            : null;
        var open = await AlertRepository.Open(sql, AlertKinds.ApprovalWanted);
        foreach (var stale in open.Where(alert => alert.RunId != waiting?.Id))
        {
            await AlertRepository.Clear(sql, stale.Id);
        }

        if (waiting is not null && !open.Exists(alert => alert.RunId == waiting.Id))
        {
            var alert = Alert.ForRun(
                AlertKinds.ApprovalWanted, waiting.Date, waiting.Id,
                $"A new scheme is proposed for {waiting.Date:O}. Orders follow the one in force until it is approved.");

            // A proposal is open again if the night that made it lapse gave no orders. A cleared alert stays cleared, so this takes a new id.
            await AlertRepository.Raise(sql, abandoned is null ? alert : alert with { Id = $"{alert.Id}/{abandoned.Id}" });
        }

        return waiting is not null;
    }

    /// <summary>The last night that is running or has orders, and of those after it, the one that was given up last. No replan counts.</summary>
    private static async Task<(Run? Latest, Run? Abandoned)> LatestNight(Sql sql)
    {
        Run? abandoned = null;
        foreach (var night in (await NightRepository.All(sql)).AsEnumerable().Reverse())
        {
            if (night.RunId is { } id && await RunRepository.Find(sql, id) is { Command.Request.Amendment: null } run)
            {
                if (night.IsLive)
                {
                    return (run, abandoned);
                }

                abandoned = abandoned?.EndedAt > run.EndedAt ? abandoned : run;
            }
        }

        return (null, abandoned);
    }
}
