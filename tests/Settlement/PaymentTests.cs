using CwPipeline.Host;
using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>Cash. North's diesel load earns TIP a rebate of 30.00, and costs North fees of 45.00 and a charge of 12.00.</summary>
public sealed class PaymentTests : IDisposable
{
    private const string North = "North Haulage";

    private readonly Weighbridge town = new(""", "currency": "CNY", "paymentDays": 14, "maxSubsidy": 50""");

    public void Dispose() => town.Dispose();

    private static string Due => $"{TimeZoneInfo.ConvertTimeBySystemTimeZoneId(DateTimeOffset.UtcNow, "Asia/Shanghai").AddDays(14):yyyy-MM-dd}";

    [Fact]
    public async Task A_statement_leads_with_who_pays_whom_and_the_accounts_add_up_to_the_subsidy()
    {
        await town.Settle(town.Tickets(Row("1", "09:00"), Row("2", "09:00", "electric-1", "PLANT", "10")));
        await town.Cw("statements", "--out", town.Space.Out);
        Assert.Contains("<h2>North Haulage owes the city 12.00 CNY.</h2>", Page("carrier-North_Haulage-2026-03-02.html"));

        Assert.Contains("not what was confirmed", await Refused("periods", "close", "--until", "2026-03-31", "--confirm", "30"));
        Assert.Contains("would close", await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office", "--dry-run"));
        await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office", "--confirm", "62.50");
        await Statements();

        var page = Page("carrier-North_Haulage-2026-03-01-2026-03-31.html");
        Assert.Contains($"<h2>North Haulage pays the city 12.00 CNY by {Due}.</h2>", page);
        Assert.DoesNotContain("Subsidy", page);
        Assert.Equal(
            [
                "North Haulage>city 12.00", "city>South Haulage 7.00", "city>PLANT 37.50", "city>TIP 30.00", "North Haulage>TIP 45.00",
                "South Haulage>PLANT 12.50",
            ],
            town.Table("accounts.csv").Select(row => $"{Side(row, "payer")}>{Side(row, "payee")} {row["amount"]}"));

        static string Side(Dictionary<string, string> row, string side) => row[side] is "" ? row[$"{side}_kind"] : row[side];
    }

    [Fact]
    public async Task A_payment_may_come_in_parts_but_never_twice_or_over_what_is_owed_and_a_mistake_is_withdrawn()
    {
        await town.Settle(town.Tickets(Row("1", "09:00")));
        Assert.Contains("no closed period 1", await Refused(Pay("5", "A")));
        await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office");

        Assert.Contains("Outstanding: 7.00", await town.Cw([.. Pay("5", "A"), "--by", "Fee office"]));
        Assert.Contains("payment 1 has that reference", await Refused(Pay("5", "A")));
        Assert.Contains("only 7.00 is outstanding", await Refused(Pay("7.01", "B")));
        Assert.Contains("above 0", await Refused(Pay("-7", "B")));
        Assert.Contains("date of payment", await Refused([.. Pay("7", "B"), "--on", "2062-04-01"]));
        Assert.Contains("Outstanding: 12.00", await town.Cw("payments", "withdraw", "1", "--by", "Fee office", "--reason", "It was TIP's."));
        Assert.Contains("no payment 1", await Refused("payments", "withdraw", "1", "--reason", "Again."));
        Assert.Contains("Paid in full", await town.Cw([.. Pay("12", "<A>"), "--on", "2026-04-10", "--by", "Fee office"]));

        await town.Cw("prune", "--keep-days", "0");
        await Statements();
        Assert.Matches("(?s)Paid in full.*12.00 CNY was paid on 2026-04-10, with the reference &lt;A&gt;",
            Page("carrier-North_Haulage-2026-03-01-2026-03-31.html"));
        Assert.Equal([("12.00", "0.00"), ("0.00", "30.00")], town.Table("accounts.csv").Take(2).Select(row => (row["paid"], row["outstanding"])));
        Assert.Contains("The chain of 4 decisions is intact", await town.Cw("audit", "verify"));

        static string[] Pay(string amount, string reference) =>
            ["payments", "record", "--period", "1", "--carrier", North, "--amount", amount, "--reference", reference];
    }

    [Fact]
    public async Task An_alert_is_raised_once_a_date_has_cost_more_than_its_budget()
    {
        await town.Settle(town.Tickets(Row("1", "09:00", "electric-1", "PLANT", "10"), Row("2", "2026-03-03 09:00", "electric-1", "PLANT", "10")));
        Assert.DoesNotContain("subsidy-over-budget", await town.Cw("alerts"));

        await town.Settle(town.Tickets(Row("3", "12:00", "electric-1", "PLANT", "10")));

        Assert.Contains("The settled subsidy of 2026-03-02 is 89.00, and maxSubsidy is 50.00.", await town.Cw("alerts"));
    }

    [Fact]
    public async Task Under_a_tariff_the_budget_is_for_the_mean_date()
    {
        using var monthly = new Weighbridge(""", "maxSubsidy": 70, "tariffPeriod": "monthly" """);
        await monthly.Settle(monthly.Tickets(Load("1", "2026-03-03 09:00"), Load("2", "09:00"), Load("3", "12:00")));
        Assert.DoesNotContain("subsidy-over-budget", await monthly.Cw("alerts"));

        await monthly.Settle(monthly.Tickets(Load("4", "15:00")));

        Assert.Contains("since 2026-03-01 is 178.00, and maxSubsidy allows 140.00", await monthly.Cw("alerts"));

        static string Load(string ticket, string time) => Row(ticket, time, "electric-1", "PLANT", "10");
    }

    private Task<string> Statements() => town.Cw("statements", "--from", "2026-03-01", "--until", "2026-03-31", "--out", town.Space.Out);

    private string Page(string name) => File.ReadAllText(town.Space.Output(name));

    private async Task<string> Refused(params string[] arguments) =>
        (await town.Space.OnStore([.. arguments, "--by", "Fee office"])).Expect(ExitCode.BadInput).Errors;
}
