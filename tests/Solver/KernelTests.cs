using CwPipeline.Drill;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public class KernelTests
{
    /// <summary>The width is fixed when the runtime starts, so each needs a process. A CPU without that width uses its widest.</summary>
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public async Task Every_width_of_vector_plans_a_district_close_to_its_bound(int bits)
    {
        using var district = new Workspace("district");
        using var cw = ChildProcess.Cw(
            ["plan", district.Scenario, "--out", district.Out, "--data", district.Data], [new("DOTNET_MaxVectorTBitWidth", $"{bits}")]);

        Assert.Equal(0, await cw.Exit());
        Assert.InRange((double)district.Summary["dispatch"]["profitGapPercent"], 0, 0.2);
    }
}
