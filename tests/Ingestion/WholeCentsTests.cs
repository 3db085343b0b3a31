using System.Text;
using CwPipeline.Core;
using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Host;
using CwPipeline.Nights.Approval;
using CwPipeline.Reporting.Tariffs;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public sealed class WholeCentsTests : IDisposable
{
    private const string Fees = "facility,fleet,fee_per_tonne\n";

    private readonly Workspace workspace = SharedHamlet.Create(""", "maxDieselCharge": 2, "maxHaulBonus": 2""");

    public WholeCentsTests()
    {
        workspace.Edit("fleets.csv", "south,diesel", "south,electric");
        File.WriteAllText(FeesFile, Fees + "PLANT,north,3\n");
    }

    private string FeesFile => workspace.PathOf("fees.csv");

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("fees.csv", Fees + "PLANT,north,3.125", "fee_per_tonne is 3.125", "3.12 or 3.13")]
    [InlineData("fees.csv", Fees + "PLANT,north,-0.001", "fee_per_tonne is -0.001", "-0.01 or 0.00")]
    [InlineData("bonuses.csv", "fleet,bonus_per_loaded_km\nsouth,0.375", "bonus_per_loaded_km is 0.375", "0.37 or 0.38")]
    [InlineData("charges.csv", "fleet,charge_per_km\nnorth,1.0001", "charge_per_km is 1.0001", "1.00 or 1.01")]
    public async Task A_finer_rate_is_refused_with_its_row_and_remedy(string file, string text, string figure, string remedy)
    {
        File.WriteAllText(workspace.PathOf(file), text);

        foreach (var (command, option) in new[] { ("plan", "--fees"), ("design", "--fees"), ("design", "--in-force") })
        {
            Assert.Contains(
                $"{file}, row 2: {figure}, and may have only two decimals; write {remedy} [E312]",
                (await workspace.Do(command, option, FeesFile)).Expect(ExitCode.BadInput).Errors);
        }
    }

    [Theory]
    [InlineData("\"marketFee\": 4.125")]
    [InlineData("\"marketFees\": { \"mixed\": 4.125 }")]
    [InlineData("\"minFee\": -4.125")]
    [InlineData("\"maxFee\": 5.125")]
    [InlineData("\"maxHaulBonus\": 0.125")]
    [InlineData("\"maxDieselCharge\": 0.125")]
    public async Task A_finer_market_fee_or_limit_is_refused_by_a_study_and_by_a_new_setup(string setting)
    {
        workspace.Settings($"{{\n{setting} }}");

        foreach (var refused in new[] { await workspace.Do("run"), await workspace.OnStore("setup", "store", workspace.Scenario) })
        {
            Assert.Matches(@"settings.json, line 2: .* two decimals.*\[E312\]", refused.Expect(ExitCode.BadInput).Errors);
        }
    }

    [Fact]
    public void A_facilitys_finer_market_fee_and_a_finer_scheme_from_code_are_refused()
    {
        var day = ScenarioFolder.Load(workspace.Scenario);
        var scheme = new Scheme([new("PLANT", "north", "mixed", 3.125)], [new("south", 0.125)]) { Charges = [new("north", 0.125)] };
        workspace.Edit("sites.csv", "zone,carrier", "zone,carrier,market_fee");
        workspace.Edit("sites.csv", "0.1,,", "0.1,,,4.125");

        var fromFile = Assert.Throws<BadInputException>(() => ScenarioFolder.Load(workspace.Scenario)).Problems;
        var fromCode = Assert.Throws<BadInputException>(() => Planner.Plan(day, scheme)).Problems;

        Assert.Equal(
            ["E312 sites.csv 6", "E312 fees 1", "E312 bonuses 1", "E312 charges 1"],
            fromFile.Concat(fromCode).Where(problem => problem.Code[0] == 'E').Select(problem => $"{problem.Code} {problem.File} {problem.Row}"));
    }

    [Fact]
    public void Floating_point_error_is_dropped_even_at_a_limit()
    {
        workspace.Edit("settings.json", " }", """, "marketFee": 4.1000000000000005 }""");
        File.WriteAllText(FeesFile, Fees + "PLANT,north,3.1200000000000001\nTIP,north,5.000000000000001\n");
        File.WriteAllText(workspace.PathOf("charges.csv"), "fleet,charge_per_km\nnorth,0.30000000000000004");
        var day = ScenarioFolder.Load(workspace.Scenario);

        var planned = Planner.Plan(day, ScenarioFolder.LoadScheme(FeesFile, day)).Scheme;

        Assert.Equal([4.1, 3.12, 5, 0.3], planned.Rates().Values.Prepend(day.Settings.MarketFee));
        Assert.All(SweepValues.Parse("fee-range", "3.1:4.1:0.1"), variation =>
            Assert.Equal(Math.Round(variation.Value - 10, 2), Variations.Apply(variation, day).Settings.MinFee));
    }

    [Fact]
    public async Task Orders_can_still_be_checked_under_finer_rates()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        File.WriteAllText(FeesFile, Fees + "TIP,north,3.125\n");

        (await Workspace.Cw("verify", workspace.Scenario, workspace.Output("dispatch.csv"), "--fees", FeesFile)).Expect(ExitCode.Done);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("run", "--method", "mopso", "--particles", "6", "--rounds", "4")]
    [InlineData("design")]
    public async Task Every_designed_rate_is_in_whole_cents(string command, params string[] options)
    {
        workspace.Settings("""
            { "shiftHours": 4, "intervalMinutes": 15, "marketFee": 4.37, "minFee": -3.33, "maxFee": 6.01, "maxDieselCharge": 1.07,
              "maxHaulBonus": 0.29, "maxCarrierLoss": 1 }
            """);

        (await workspace.Do(command, options)).Expect(ExitCode.Done);

        string[] files = ["fees.csv", "bonuses.csv", "charges.csv", "trade-off.csv"];
        Assert.Matches(@"\.\d", File.ReadAllText(workspace.Output("trade-off.csv")));
        Assert.All(files, file => Assert.DoesNotMatch(@"\.\d{3}", File.ReadAllText(workspace.Output(file))));
    }

    [Fact]
    public void Tied_rates_in_force_are_kept_to_the_cent_and_planned_with_as_they_are()
    {
        var day = ScenarioFolder.Load(workspace.Scenario);
        day = day with { Settings = day.Settings with { RatesVaryBy = [RateDimension.Facility] } };
        var inForce = new Scheme([new("PLANT", "north", "mixed", 3.12), new("PLANT", "south", "mixed", 3.13)], []);
        var (tied, untied) = (new LeverSet(day, null), new LeverSet(day, null, tiesRates: false));

        Assert.All(tied.SchemeOf(tied.RatesOf(inForce)).Fees, fee => Assert.Equal(Math.Round(fee.PerTonne, 2), fee.PerTonne));
        Assert.True(untied.SchemeOf(untied.RatesOf(inForce)).PricesLike(inForce, day));
    }

    [Theory]
    [InlineData(1.125, 1.12)]
    [InlineData(0.375, 0.38)]
    [InlineData(1.005, 1)]
    [InlineData(1.23456, 1.23)]
    public void A_stored_finer_rate_applies_as_its_notice_printed_it(double stored, double published)
    {
        var day = ScenarioFolder.Load(workspace.Scenario);
        var scheme = new Scheme([new("PLANT", "north", "mixed", -stored)], [new("south", stored)]) { Charges = [new("north", stored)] };

        var notice = Encoding.UTF8.GetString(TariffNotice.Write(scheme, day, new NoticeDates(day.Date, day.Date), Guid.Empty).Content);

        Assert.Equal([-published, published, published], SchemeInForceService.AdaptToDay(scheme, day).Rates().Values);
        Assert.Contains($">-{published:0.00}", notice);
    }
}
