using CwPipeline.Domain.Decisions;

namespace CwPipeline.Tests.Domain;

public class MeasuresTests
{
    [Fact]
    public void They_reproduce_the_papers_figures_from_its_tables()
    {
        var subsidy = Measures.GovernmentSubsidy(baselineFees: 35_375.00, fees: -6_655.17, bonuses: 0);

        Assert.Equal(42_030.17, subsidy, 2);
        Assert.Equal(29.49, Measures.ReductionPercent(11_723.23, 8_265.56).Value, 2);
        Assert.Equal(1.51, Measures.GapPercent(8_265.56, 8_142.39).Value, 2);
        Assert.Equal(95.74, Measures.EffectiveSubsidyPercent(subsidy, 230_242.50, 232_032.87).Value, 2);
    }

    [Fact]
    public void An_empty_denominator_gives_no_figure()
    {
        Assert.Null(Measures.ReductionPercent(0, 0));
        Assert.Null(Measures.GapPercent(10, 0));
        Assert.Null(Measures.EffectiveSubsidyPercent(0, 100, 100));
    }
}
