using System.Text.Json.Nodes;
using CwPipeline.Host;
using CwPipeline.Tests.Audit;
using CwPipeline.Tests.Support;
using Dapper;

namespace CwPipeline.Tests.EndToEnd;

public sealed class RunCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_nights_job_on_a_district_lowers_pollution_and_every_plan_verifies()
    {
        using var district = new Workspace("district-bonus");

        (await district.Do("run")).Expect(ExitCode.Done);

        using (var store = AuditedStore.Open(district))
        {
            Assert.InRange(store.ExecuteScalar<long>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"), 1, 1_000_000);
        }

        var (summary, design) = (district.Summary, district.Summary["design"]);
        foreach (var plan in new[] { "baseline", "response", "dispatch" })
        {
            string[] scheme = plan == "baseline" ? [] : ["--fees", district.Output("fees.csv")];
            var verified = (await Workspace.Cw(["verify", district.Scenario, district.Output($"{plan}.csv"), .. scheme])).Expect(ExitCode.Done);
            Assert.Contains($"pollution {Figure(plan, "pollution"):N2}, fees {Figure(plan, "fees"):N2}", verified.Output);
            Assert.InRange(Figure(plan, "profit"), 0.995 * Figure(plan, "profitBound"), Figure(plan, "profitBound"));
        }

        (await Workspace.Cw("verify", district.Scenario, district.Output("high-point.csv"))).Expect(ExitCode.Done);
        Assert.InRange(Figure("design", "reductionPercent"), 15, 100);
        Assert.InRange(Figure("design", "highPointPollution"), Figure("design", "pollutionBound"), 1.02 * Figure("design", "pollutionBound"));
        Assert.InRange(Figure("dispatch", "pollution"), Figure("design", "pollutionBound"), 0.97 * Figure("response", "pollution"));
        Assert.True(Figure("dispatch", "profit") >= 0.999 * Figure("response", "profit"));
        Assert.Contains("<svg", File.ReadAllText(district.Output("report.html")));

        // A carrier that plans for itself, here with another seed, must land in ranges that were measured without its plans.
        (string, string[])[] ranges = [("baselinePollutionRange", []), ("pollutionRange", ["--fees", district.Output("fees.csv")])];
        foreach (var (name, fees) in ranges)
        {
            var folder = district.PathOf(name);
            (await district.OnStore(["plan", district.Scenario, "--out", folder, "--seed", "7", .. fees])).Expect(ExitCode.Done);
            var own = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))["dispatch"];
            var (least, most) = ((double)design[name][0], (double)design[name][1]);
            Assert.InRange((double)own["pollution"], least, most);
            Assert.InRange(most / least, 1.02, 1.3);
        }

        double Figure(string section, string name) => (double)summary[section][name];
    }

    [Fact]
    public async Task The_papers_method_takes_its_parameters()
    {
        (await workspace.Do("run", "--method", "mopso", "--particles", "4", "--rounds", "3")).Expect(ExitCode.Done);

        Assert.Equal(("mopso", 12), ((string)workspace.Summary["design"]["method"], (int)workspace.Summary["design"]["evaluations"]));
    }

    [Fact]
    public async Task Its_parameters_are_refused_without_it() =>
        Assert.Contains("--particles needs --method mopso", (await workspace.Do("run", "--particles", "4")).Expect(ExitCode.BadInput).Errors);

    [Fact]
    public async Task With_no_time_it_still_sends_valid_orders_at_the_market_fee()
    {
        Assert.Contains("market fee stays", (await workspace.Do("run", "--time-limit", "0")).Expect(ExitCode.Done).Output);
        (await Workspace.Cw("verify", workspace.Scenario, workspace.Output("dispatch.csv"), "--fees", workspace.Output("fees.csv")))
            .Expect(ExitCode.Done);
    }

    [Fact]
    public async Task On_an_impossible_day_the_scheme_leaves_no_more_unserved()
    {
        workspace.Edit("fleets.csv", "diesel,10,", "diesel,1,");

        (await workspace.Do("run")).Expect(ExitCode.DemandUnmet);

        Assert.True((double)workspace.Summary["dispatch"]["unservedTonnes"] <= (double)workspace.Summary["baseline"]["unservedTonnes"]);
        Assert.True((double)workspace.Summary["design"]["pollutionBound"] <= (double)workspace.Summary["dispatch"]["pollution"]);
    }
}
