using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public class KernelTests
{
    /// <summary>A machine runs only one of the two by itself.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Both_widths_of_vector_come_to_the_same_bound(int seed)
    {
        var network = RandomDay.Scenario(seed).Network();
        var model = new CarrierModel(network, Objective.Of(network, Scheme.Market, Goal.MostProfit));

        Assert.Equal(Bound<Avx512Vector>(model), Bound<NativeVector>(model), 0.01 * model.Scale);
    }

    private static double Bound<T>(CarrierModel model)
        where T : struct, IFloatVector<T>
    {
        var (relaxation, day) = (new LpRelaxation(model) { PrimalWeight = (float)model.Scale }, new PartialPlan(model, []));
        for (var epoch = 0; epoch < 40; epoch++)
        {
            relaxation.Reprice(day);
            relaxation.Iterate<T>(day, 250);
        }

        return relaxation.Reprice(day);
    }
}
