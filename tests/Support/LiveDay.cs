using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Support;

/// <summary>
/// A served night of the <see cref="SharedHamlet"/>, on a clock that the test sets. The shift is just long enough for SOUTH-A to haul all
/// three loads from S2 to TIP, so its seven legs leave every half hour from 08:00, and each takes 15 minutes.
/// </summary>
internal sealed class LiveDay(Workspace workspace, Served served, ShiftedClock clock, string night, Func<Task<Served>> serve) : IAsyncDisposable
{
    public const string Date = "2026-03-03";

    public Workspace Workspace => workspace;

    public Served Served => served;

    /// <summary>The path of the night's first run.</summary>
    public string Night => night;

    /// <param name="change">Edits the scenario before it is stored.</param>
    public static async Task<LiveDay> Start(Action<Workspace> change = null, params (string Key, string Value)[] settings)
    {
        var workspace = SharedHamlet.Create();
        workspace.Edit("settings.json", "\"shiftHours\": 4", "\"shiftHours\": 3.25");
        change?.Invoke(workspace);
        var clock = new ShiftedClock("2026-03-02 12:00");

        // With no time for fee design, the night is planned at once.
        var served = await Serve();
        var day = new LiveDay(workspace, served, clock, await served.Night(Date, workspace.Demand), Serve);
        day.SetClock("08:00");
        return day;

        Task<Served> Serve() =>
            Served.Start(workspace, services => services.AddSingleton<TimeProvider>(clock), [("Cw:DesignTime", "00:00:00"), .. settings]);
    }

    /// <summary>Stops the service in the middle of whatever it is doing, and starts it again.</summary>
    public async Task Restart()
    {
        await served.DisposeAsync();
        served = await serve();
    }

    public Task<JsonNode> Log(string date = Date) => served.Json($"/api/nights/{date}/log");

    /// <summary>The path of the run in force, once it obeys the whole log.</summary>
    public async Task<string> Settled(string date = Date)
    {
        JsonNode log = null;
        await Wait.Until("the orders obey the log", async () => !(bool)(log = await Log(date))["isRunning"] && !(bool)log["needsPlanning"]);
        return $"/api/runs/{log["runInForce"]}";
    }

    public async Task<List<(string Truck, JsonNode Leg)>> Legs(string run) =>
        [.. (await served.Items($"{run}/trucks")).SelectMany(truck => truck["legs"].AsArray(), (truck, leg) => ((string)truck["truck"], leg))];

    public async Task<List<string>> AlertKinds() => [.. (await served.Items("/api/alerts")).Select(alert => (string)alert["kind"])];

    public Task<HttpResponseMessage> Feed(int north, int south, string query = "confirm=true", string date = Date) =>
        served.Post($"date,site,tonnes\n{date},S1,{north}\n{date},S2,{south}\n", query: query);

    public void SetClock(string time, string date = Date) => clock.Set($"{date} {time}");

    public async Task<Phone> PhoneOf(string truck) => await Phone.Open(served, await Phone.LinkOf(served, night, truck));

    public async Task<string> Replan(object request, string run = null) =>
        await served.Completed((await served.Send($"{run ?? night}/replans", request, HttpStatusCode.Accepted))["runId"]);

    public async Task<JsonNode> OnBoard(string truck, string run = null) =>
        (await served.Json($"{run ?? night}/board?truck={truck}"))["trucks"]["items"][0];

    public async Task<List<string>> BreakdownAlerts() => (await served.Items("/api/alerts"))
        .Where(alert => (string)alert["kind"] == "truck-broken-down").Select(alert => (string)alert["message"]).ToList();

    public async ValueTask DisposeAsync()
    {
        await served.DisposeAsync();
        workspace.Dispose();
    }
}
