using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain.Plans;
using CwPipeline.Nights;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Analyses an incoming GPS trace as <c>cw gps</c> does, against the latest setup and each date's orders, and stores the results.</summary>
internal sealed class TraceIntake(
    SetupRepository setups, NightRepository nights, RunRepository runs, DecisionRepository decisions, DocumentStore store,
    RoadRepository roads, SurveyRepository surveys, LedgerRepository ledger, SettlementService settlement, ILogger<TraceIntake> log)
{
    public async Task<(string Id, string Synopsis)> Receive(string path, string name, TraceOptions options)
    {
        var setup = (await setups.GetRequired()).Setup;
        var city = ScenarioReader.ReadStoredSetup(await store.GetFiles(setup.FilesId));

        // A city that settles no tickets has no need of the positions, and does not keep them.
        var survey = Survey.Of(
            [(path, name)], city with { Settings = options.ApplyTo(city.Settings) }, options.Day is { } day ? [day] : [], await ledger.IsInUse());
        if (survey.Tracks.Count > 0)
        {
            await settlement.AddTracks(survey.Tracks);
        }


        List<Order> orders = [];
        foreach (var date in survey.Dates)
        {
            orders.AddRange(await OrdersOf(date));
        }

        var tables = new SurveyTables(survey, orders.Count == 0 ? null : new Plan(orders));
        await roads.SaveTrips(survey.Trips());
        var synopsis = tables.Synopsis();
        var id = await surveys.Save(name, synopsis, tables.Files(), [.. survey.Dates]);
        log.TraceRead(name, synopsis);
        return (id, synopsis);
    }

    private async Task<IReadOnlyList<Order>> OrdersOf(DateOnly date) =>
        await nights.RunInForce(date) is { } run
            ? (await store.Get<Plan>((await decisions.Of(await runs.Get(run))).Dispatch.PlanId)).Orders
            : [];
}
