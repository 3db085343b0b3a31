using CsCheck;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

public class ReportingTests
{
    [Fact]
    public void A_plan_that_breaks_a_rule_does_not_get_out()
    {
        var overloaded = TinyDay.Plan.WithLeg(2, order => order with { Tonnes = 20 });

        var refusal = Assert.Throws<CheckFailedException>(
            () => CheckedPlan.Of(TinyDay.Scenario, TinyDay.Scenario.Roads, overloaded, Scheme.Market, _ => 1e6));

        Assert.Contains("full-payload", refusal.Message);
    }

    [Fact]
    public void Nor_does_a_bound_that_its_own_plan_beats() =>
        Assert.Throws<CheckFailedException>(() => CheckedPlan.Of(TinyDay.Scenario, TinyDay.Scenario.Roads, TinyDay.Plan, Scheme.Market, _ => 524));

    [Fact]
    public void Escaped_text_is_no_formula_and_reads_back()
    {
        foreach (var text in Gen.String[Gen.Char["'=+-@\tab"], 0, 5].Cases(2000))
        {
            var escaped = SpreadsheetText.Escape(text);

            Assert.DoesNotMatch("^[=+@\t-]", escaped);
            Assert.Equal(text, SpreadsheetText.Unescape(escaped));
        }
    }
}
