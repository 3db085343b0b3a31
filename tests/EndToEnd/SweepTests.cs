using CwPipeline.Core.Inputs;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.EndToEnd;

public sealed class SweepTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task It_resumes_and_starts_afresh_when_the_input_changes()
    {
        await Sweep("20");

        Assert.Equal([true, false], await Sweep("20,25"));
        Assert.Equal(["value", "20", "25"], File.ReadLines(workspace.Output("sweep.csv")).Select(row => row.Split(',')[0]));
        Assert.Equal(4, File.ReadAllText(workspace.Output("sweep.html")).Split("<svg").Length - 1);

        workspace.Edit("demand.csv", "143", "140");
        Assert.Equal([false], await Sweep("20"));

        async Task<IEnumerable<bool>> Sweep(string values) =>
            (await workspace.Do("sweep", "--vary", "haulPricePerTonne", "--values", values, "--time-limit", "0")).Expect(ExitCode.Done)
            .Output.Split('\n').Where(line => line.StartsWith("haul", StringComparison.Ordinal)).Select(line => line.Contains("kept from before"));
    }

    [Theory]
    [InlineData("speedKph", "30", "did you mean 'speedKmh'?")]
    [InlineData("speed", "30,900", "speedKmh is 900")]
    [InlineData("rules", "1", "rules is 1")]
    [InlineData("speed", "45:20:5", "not a rising range")]
    [InlineData("speed", "1:100:0.01", "over the limit")]
    [InlineData("electric-trucks", "2.5", "whole number")]
    public async Task A_bad_name_or_value_is_refused_before_any_run(string name, string values, string message)
    {
        Assert.Contains(message, (await workspace.Do("sweep", "--vary", name, "--values", values)).Expect(ExitCode.BadInput).Errors);
        Assert.False(Directory.Exists(workspace.Out));
    }

    [Fact]
    public void The_studies_have_the_papers_values()
    {
        Assert.Equal([3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7], Values(Variation.FeeRange));
        Assert.Equal([10, 20, 30, 40, 50], Values(Variation.ElectricTrucks));
        Assert.Equal([20, 25, 30, 35, 40, 45], Values(Variation.Speed));

        static IEnumerable<double> Values(string study) => SweepValues.Parse(study, null).Select(variation => variation.Value);
    }

    [Fact]
    public void Each_variation_changes_what_it_says()
    {
        Assert.Equal((-3, 7), (Vary(Variation.FeeRange, 7).Settings.MinFee, Vary(Variation.FeeRange, 7).Settings.MaxFee));
        Assert.Equal([2, 40], Vary(Variation.ElectricTrucks, 40).Fleets.Select(fleet => fleet.Trucks));
        Assert.Equal((45, 90), (Vary(Variation.Speed, 45).Settings.SpeedKmh, Vary(Variation.Speed, 45).Fleets[0].DrivingCostPerHour));
        Assert.Equal((9, 2), (Vary("emissions.frontalArea", 9).Settings.Emissions.FrontalArea, Vary("emissions.frontalArea", 9).Settings.ShiftHours));

        static Scenario Vary(string name, double value) => Variations.Apply(new Variation(name, value), TinyDay.Scenario);
    }
}
