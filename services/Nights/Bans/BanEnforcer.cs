using CwPipeline.Domain;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Amendments;
using CwPipeline.Platform;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Bans;

/// <summary>
/// Starts the run that brings a date's orders in line with its added bans, if one is needed. It looks only at the stored state,
/// so any process may call it at any time, and of two that do, one starts the run.
/// </summary>
internal sealed class BanEnforcer(
    Database database, DocumentStore documents, BanRepository bans, NightStarter starter, ReplanService replans, RunRepository runs,
    AlertRepository alerts)
{
    public Task<DateState> State(DateOnly date) => database.Read(sql => DateState.Read(sql, documents, date));

    /// <returns>The new run's first step, for the caller to send.</returns>
    public async Task<Step?> Enforce(DateOnly date)
    {
        var state = await State(date);
        try
        {
            return state switch
            {
                { IsShiftOver: true } => null,

                // The orders that it replaces may be out already, so it does not wait for the schedule.
                { Live: { RunId: null } night, LiveFeed.BanChange: not null } => await starter.StartNow(night),
                { LiveRun: { State: RunState.Completed } run } => await ReplanIfMissed(state, run),
                _ => null,
            };
        }
        catch (ConflictException)
        {
            // Another revision came first, or an earlier date's carry-over is awaited. The next call sees how that ended.
            return null;
        }
    }

    private async Task<Step?> ReplanIfMissed(DateState state, Run run)
    {
        if ((await bans.Of(run.Command.Request)).Missed is not [.., var last] missed)
        {
            return null;
        }

        if (await FailedAttempt(state) is { } failed)
        {
            await Raise(failed.RunId!.Value, $"revision {failed.Revision} is {failed.StateName}");
            return null;
        }

        try
        {
            return await replans.StartForBans(run, state.NextDeparture, last.By);
        }
        catch (BadInputException error) when (error is not ConflictException)
        {
            await Raise(run.Id, $"they cannot be replanned: {error.Message}");
            return null;
        }

        Task Raise(Guid cause, string reason) => alerts.Raise(new Alert(
            $"{AlertKinds.BanNotApplied}/{cause}/{last.Number}", AlertKinds.BanNotApplied, state.Date, cause,
            $"The orders for {state.Date:O} do not obey ban {string.Join(", ", missed.Select(ban => ban.Number))}, since {reason}. " +
            "Any later revision applies it."));
    }

    /// <summary>
    /// A failed or cancelled revision that had all the bans, and that a replan should not follow unasked: another replan, which
    /// would fail again, or a corrected feed, whose retry it would rule out.
    /// </summary>
    private async Task<NightRevision?> FailedAttempt(DateState state)
    {
        foreach (var later in state.Revisions.Where(row => row.Revision > state.Live!.Revision && row.RunId is not null))
        {
            var feed = await documents.Get<Feed>(later.FeedId);
            if ((feed.Amendment is not null || feed.Digest != state.LiveFeed!.Digest)
                && (await bans.Of((await runs.Get(later.RunId!.Value)).Command.Request)).Missed is [])
            {
                return later;
            }
        }

        return null;
    }
}
