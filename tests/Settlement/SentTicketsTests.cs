using System.Globalization;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Settlement;

/// <summary>
/// Small files that a city would lose money on, or could not settle. Each folder is named after the mistake that it invites, and holds
/// whatever its town and scheme change in the common ones. Diesel earns 2 a tonne, and electric 4.
/// </summary>
public sealed class SentTicketsTests : IDisposable
{
    private static readonly string Files = Path.Combine(AppContext.BaseDirectory, "Settlement", "Files");

    private readonly Workspace space = new("town", "Settlement/Files");
    private string folder;

    public void Dispose() => space.Dispose();

    /// <param name="files">They are sent one after the other.</param>
    /// <param name="last">What becomes of each row of the last, with how many in a row.</param>
    [Theory]
    [InlineData("impossible-volume-paid", "over-demand.csv", "4 paid, 5 over-demand", 120)]
    [InlineData("near-zero-net-paid", "points.xlsx", "2 paid", 54.64)]
    [InlineData("near-zero-net-paid", "points.csv", "2 paid", 54.64)]
    [InlineData("near-zero-net-paid", "mixed.csv", "2 paid, 1 underweight", 52)]
    [InlineData("near-zero-net-paid", "empty-truck.csv", "1 underweight", 0)]
    [InlineData("outbound-ticket-paid", "direction.csv", "1 paid, 1 wrong-route", 28)]
    [InlineData("outbound-ticket-paid", "origins.csv", "3 wrong-route", 0)]
    [InlineData("ticket-numbers-repeat", "two-bridges.csv", "2 paid", 54)]
    [InlineData("ticket-numbers-repeat", "old-year.csv new-year.csv", "1 paid", 54)]
    [InlineData("ticket-numbers-repeat", "row-counter-1.csv row-counter-2.csv", "1 paid", 54)]
    [InlineData("unfinished-weighing-refuses-file", "zero.csv", "1 paid, 2 incomplete", 28)]
    [InlineData("unfinished-weighing-refuses-file", "reversal.csv", "1 paid, 2 cancelled", 28)]
    [InlineData("unfinished-weighing-refuses-file", "many.csv", "52 incomplete", 0)]
    [InlineData("voided-ticket-paid", "status.csv", "1 paid, 1 cancelled", 28)]
    [InlineData("voided-ticket-paid", "chinese.csv", "1 paid, 1 cancelled", 28)]
    [InlineData("voided-ticket-paid", "monday.csv status.csv", "1 duplicate, 1 cancelled", 28)]
    [InlineData("voided-ticket-paid", "status.csv monday.csv", "1 duplicate, 1 cancelled", 28)]
    [InlineData("wrong-year-ticket-paid-twice", "typo.csv", "1 bad-time, 1 paid", 26)]
    [InlineData("wrong-year-ticket-paid-twice", "typo.csv mended.csv", "1 paid, 1 duplicate", 54)]
    [InlineData("wrong-year-ticket-paid-twice", "mended.csv typo.csv", "1 bad-time, 1 duplicate", 54)]
    public async Task Only_what_the_evidence_supports_is_paid(string kind, string files, string last, double subsidy)
    {
        Use(kind);
        foreach (var file in files.Split(' '))
        {
            await Settle(file);
        }

        Assert.Equal(last, string.Join(", ", Outcomes().CountBy(outcome => outcome).Select(count => $"{count.Value} {count.Key}")));
        Assert.Equal((decimal)subsidy, decimal.Parse((await Cw("periods"))[1][4], CultureInfo.InvariantCulture));
        await Cw("audit", "verify");
    }

    [Theory]
    [InlineData("vehicle-no.csv")]
    [InlineData("wt.csv")]
    [InlineData("destination-zh.csv")]
    [InlineData("afternoon-zh.csv")]
    [InlineData("hhmm.csv")]
    [InlineData("kept-zeros.csv")]
    [InlineData("subtotals.csv")]
    public async Task Each_form_of_one_ticket_pays_the_same(string file)
    {
        Use("weighbridge-forms-refused");
        await Settle(file);

        Assert.Equal(["14", "28.00"], Assert.Single(Table("settlement.csv")).Values.Where((_, at) => at is 6 or 8));
        await Cw("statements", "--out", space.Out);
        var workbook = File.ReadAllBytes(space.Output("facility-TIP-2026-03-02.xlsx"));
        Assert.Equal(new DateTime(2026, 3, 2, 14, 0, 0), Reporting.PrintedOutputTests.Sheets(workbook)[2][1][2]);
    }

    [Fact]
    public async Task One_truck_at_the_gate_every_six_minutes_is_paid_for_the_demand_and_no_more()
    {
        Use("impossible-volume-paid");
        await Settle("no-origin.csv");

        Assert.Equal(
            [("paid", 4), ("impossible-trip", 30), ("over-demand", 6)], Outcomes().CountBy(each => each).Select(each => (each.Key, each.Value)));
        Assert.Equal("120.00", (await Cw("periods"))[1][4]);
    }

    [Fact]
    public async Task Fees_and_rebates_add_up_to_the_market_fee()
    {
        Use("fee-and-rebate-both-round-up");
        await Settle("tickets.csv");

        Assert.Equal(["facility", "TIP", "4", "40.00", "49.98", "150.02"], (await Cw("statements", "--out", space.Out))[2][..6]);
    }

    [Fact]
    public async Task A_tracker_that_is_switched_off_saves_nothing()
    {
        Use("tracker-off-erases-charge");
        await Settle("tickets.csv", "--gps", Path.Combine(folder, "trace.csv"));

        var charge = Assert.Single(Table("diesel-km.csv"));
        Assert.Equal(("roads", "65", "130.00"), (charge["source"], charge["km"], charge["charge"]));
        Assert.EndsWith("Gaps in the trace: 2.", Assert.Single(Table("remarks.csv"))["remark"]);
    }

    [Fact]
    public async Task A_ticket_whose_origin_is_filled_in_is_a_correction()
    {
        Use("corrected-ticket-dropped-as-copy");
        await Settle("first.csv");
        await Settle("corrected.csv");
        await Cw("tickets", "reject", "1-1", "--by", "Office", "--reason", "Its origin was missing.");
        await Settle("corrected.csv");

        Assert.Equal(["2-1"], (await Cw("tickets"))[1..].Select(row => row[0]));
        await Cw("tickets", "release", "2-1", "--by", "Office", "--reason", "It has its origin now.");
        Assert.Equal(["1", "14.00", "14.00", "56.00", "10.00"], (await Cw("statements", "--out", space.Out))[1][2..7]);
        Assert.Equal("66.00", (await Cw("periods"))[1][4]);
    }

    [Fact]
    public async Task A_wrong_year_does_not_stretch_the_period_and_leaves_the_list_once_it_is_mended()
    {
        Use("wrong-year-ticket-paid-twice");
        await Settle("typo.csv");
        Assert.Equal(["2026-03-02", "2026-03-02"], (await Cw("periods"))[1][1..3]);
        var refused = await space.OnStore("tickets", "release", (await Cw("tickets"))[1][0], "--by", "Office", "--reason", "It looks right.");
        Assert.Contains("a past time", refused.Expect(ExitCode.BadInput).Errors);

        await Settle("mended.csv");

        Assert.Single(await Cw("tickets"));
        Assert.Equal(["2026-03-02", "2026-03-02", "2", "54.00"], (await Cw("periods"))[1][1..5]);
    }

    [Fact]
    public async Task A_row_counter_is_not_taken_for_the_number()
    {
        Use("ticket-numbers-repeat");
        await Settle("row-counter-2.csv");

        Assert.Equal("88232", Assert.Single(Table("settlement.csv"))["ticket"]);
    }

    [Fact]
    public async Task The_check_lists_every_row_that_would_be_held()
    {
        Use("unfinished-weighing-refuses-file");

        var output = (await Workspace.Cw("check", space.Scenario, Path.Combine(folder, "many.csv"))).Expect(ExitCode.Done).Output;

        Assert.Contains("many.csv, row 53: incomplete", output);
        Assert.Contains("Of 52 tickets, 0 would be paid", output);
    }

    [Fact]
    public async Task The_tutorials_month_holds_just_its_four_mistakes()
    {
        var month = space.PathOf("month");
        (await Workspace.Cw("init", month, "--last-month")).Expect(ExitCode.Done);

        await Cw("settle", month, Path.Combine(month, "tickets.csv"), "--out", space.Out);

        Assert.InRange(Outcomes().Count(), 1000, 2000);
        Assert.Equal(["overweight", "cancelled", "unknown-truck", "unknown-truck"], Outcomes().Where(outcome => outcome != "paid"));
        Assert.Equal("1-4", (await Cw("tickets"))[1][0]);
    }

    private void Use(string kind)
    {
        folder = Path.Combine(Files, kind);
        foreach (var (from, to) in new[] { (Path.Combine(Files, "scheme"), "."), (Path.Combine(folder, "scheme"), "."),
            (Path.Combine(folder, "town"), "scenario") })
        {
            foreach (var file in Directory.Exists(from) ? Directory.GetFiles(from) : [])
            {
                File.Copy(file, Path.Combine(space.PathOf(to), Path.GetFileName(file)), overwrite: true);
            }
        }
    }

    private async Task Settle(string file, params string[] options) =>
        (await space.Do("settle", [Path.Combine(folder, file), "--fees", space.PathOf("fees.csv"), .. options])).Expect(ExitCode.Done);

    /// <returns>The words of each line that it prints.</returns>
    private async Task<string[][]> Cw(params string[] arguments) =>
        [.. (await space.OnStore(arguments)).Expect(ExitCode.Done).Output.Trim().Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    private List<Dictionary<string, string>> Table(string name) => CsvFile.Rows(InputFiles.Read(space.Output(name)));

    private IEnumerable<string> Outcomes() => Table("settlement.csv").Select(row => row["status"] == "paid" ? "paid" : row["reason"]);
}
