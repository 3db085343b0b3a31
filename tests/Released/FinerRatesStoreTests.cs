using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Nights.Setups;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Tests.Released;

/// <summary>
/// Release 0.2.0 wrote this store on 2027-01-03. Its setup has a market fee of 5.125 and a diesel charge of up to 0.375. Its tariff for
/// February is approved, with a fee of 3.125 and a charge at that limit.
/// </summary>
public sealed class FinerRatesStoreTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Hamlet();

    public FinerRatesStoreTests() =>
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Released", "0.2.0-finer-rates.zip"), workspace.Data);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Its_service_starts_and_shows_and_plans_with_the_published_rates()
    {
        var folder = workspace.PathOf("stored");
        (await workspace.OnStore("setup", "export", "1", "--out", folder)).Expect(ExitCode.Done);
        await using var served = await Start(folder);
        var inForce = await served.Json("/api/scheme");
        var tariff = await served.Json($"/api/tariffs/{inForce["runId"]}");
        var notice = await served.Http.GetStringAsync($"/api/tariffs/{inForce["runId"]}/notice");

        var night = await served.Night("2027-02-02", workspace.Demand);

        Assert.Equal([3.12, 0.38], Rates(inForce["scheme"]));
        Assert.Equal([3.12, 0.38], Rates(tariff["scheme"]));
        Assert.Equal([5.12, 3.12, 0.38], tariff["sheet"]["rates"].AsArray().Select(row => (double)row["rate"]));
        Assert.All(["Issued on 2027-01-03.", ">5.12", ">3.12", ">0.38"], text => Assert.Contains(text, notice));
        Assert.Contains("PLANT,diesel,mixed,3.12", (await served.Http.GetStringAsync($"{night}/files/fees.csv")).Split('\r', '\n'));
        Assert.Contains("diesel,0.38", (await served.Http.GetStringAsync($"{night}/files/charges.csv")).Split('\r', '\n'));
        Assert.DoesNotContain(await served.Items("/api/alerts"), alert => (string)alert["kind"] == "setup-not-stored");

        // What is shown can be proposed again, and a table that holds no finer rate can still be changed.
        var again = await served.Send($"/api/tariffs/{inForce["runId"]}/alternatives", tariff["scheme"], HttpStatusCode.Accepted);
        await served.Completed(again["runId"]);
        var fleets = new TableEdit { File = new("fleets.csv", File.ReadAllBytes(workspace.Input("fleets.csv"))) };
        await served.Get<SetupEditor>().Preview(1, new Dictionary<string, TableEdit> { ["fleets"] = fleets });
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);

        static double[] Rates(JsonNode scheme) => [(double)scheme["fees"][1]["perTonne"], (double)scheme["charges"][0]["perKm"]];
    }

    [Fact]
    public async Task A_configured_folder_with_other_finer_rates_is_not_stored()
    {
        workspace.Settings("""{ "marketFee": 4.125 }""");
        await using var served = await Start(workspace.Scenario);

        await Wait.Until("the folder is refused", async () => (await served.Items("/api/alerts"))
            .Any(alert => ((string)alert["message"]).Contains("settings.json, line 1: marketFee is 4.125", StringComparison.Ordinal)));

        Assert.Single(await served.Items("/api/setups"));
    }

    private async Task<Served> Start(string folder)
    {
        var settings = new Dictionary<string, string>
        {
            ["Urls"] = "http://127.0.0.1:0",
            ["Cw:Data"] = workspace.Data,
            ["Cw:Scenario"] = folder,
            ["Logging:LogLevel:Default"] = "None",
        };
        var app = Server.Build(
            null, new ConfigurationBuilder().AddInMemoryCollection(settings).Build(),
            services => services.AddSingleton<TimeProvider>(new ShiftedClock("2027-02-01 12:00")));
        await app.StartAsync();
        return new Served(app, workspace);
    }
}
