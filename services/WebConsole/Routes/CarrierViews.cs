using System.Security.Claims;
using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;

namespace CwPipeline.WebConsole.Routes;

/// <summary>
/// Nights, runs and files as a carrier's token gets them. Each view is built afresh and not copied, so that free text, the city's totals
/// and any property that is added later stay out.
/// </summary>
internal static class CarrierViews
{
    private static readonly Dictionary<string, Func<DispatchSchedule, Localizer, SheetRevision?, Task<NamedFile>>> Writers = new()
    {
        ["dispatch.csv"] = (schedule, _, _) => Task.FromResult(CsvOutputs.Dispatch(schedule.Day)),
        ["dispatch.xlsx"] = (schedule, localizer, _) => DispatchWorkbook.Write(schedule, localizer),
        ["order-sheets.html"] = (schedule, localizer, revision) => Task.FromResult(OrderSheets.Write(schedule, localizer, revision: revision)),
        ["arrivals.html"] = (schedule, localizer, _) => Task.FromResult(ArrivalLists.Write(schedule, localizer)),
    };

    public static NightView For(this NightView night, ClaimsPrincipal user) => user.Carrier() is null ? night : new NightView(
        night.Date, night.Revision, night.Cause, night.By == user.Identity!.Name ? night.By : null, FileName: null, Tonnes: null, night.ReceivedAt,
        night.State, night.RunId);

    public static RunView For(this RunView run, ClaimsPrincipal user) => user.Carrier() is null
        ? run
        : new RunView(run.Id, run.Kind, run.IsStudy, run.Date, run.State, run.StartedAt, run.EndedAt, Failure: null, run.EarlierRun);

    public static RunDetail For(this RunDetail detail, ClaimsPrincipal user) => user.Carrier() is null ? detail : new RunDetail(
        detail.Run.For(user), detail.Progress is { } progress ? new RunProgress(progress.Service, progress.Answers, News: null) : null,
        [.. detail.Revisions.Select(night => night.For(user))], [.. detail.Files.Where(Writers.ContainsKey)], Decision: null);

    /// <summary>The latest setup says whose a fleet is, since the scheme may have been designed before the fleets had carriers.</summary>
    public static async Task<Scheme> For(this Scheme scheme, ClaimsPrincipal user, SetupRepository setups) => user.Carrier() is not { } carrier
        ? scheme
        : scheme.ForFleets(
            ((await setups.CurrentCity())?.Fleets ?? []).Where(fleet => fleet.Carrier == carrier).Select(fleet => fleet.Id).ToHashSet());

    /// <summary>Written on request from the carrier's part of the day, since the stored file holds every carrier's.</summary>
    public static async Task<NamedFile> File(Guid run, string name, VisibleDays days, RevisionCache revisions)
    {
        var write = Writers.GetValueOrDefault(name)
            ?? throw new ForbiddenException($"a carrier's token can read only {string.Join(", ", Writers.Keys)}");
        var schedule = await days.Schedule(run);
        var day = schedule.Day.Scenario;
        return await write(schedule, Localizer.For(day.Settings.Language), await revisions.OfSheets(run, day.Date));
    }
}
