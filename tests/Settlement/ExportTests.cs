using System.Globalization;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tickets;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using SpreadCheetah;
using SpreadCheetah.Styling;

namespace CwPipeline.Tests.Settlement;

/// <summary>Weighbridges' exports as they come. A ticket is shown as its payable tonnes, or else as the first of its flaws.</summary>
public sealed class ExportTests
{
    private const string Start = "ticket,truck,site,time", Load = "1,D2,TIP,2026-03-02 14:00";
    private const string German = "Beleg,Kennzeichen,Ort,Zeit,Menge,Zustand";
    private const string Mapping = "ticket=Beleg,truck=Kennzeichen,site=3,time=Zeit,net_t=5,status=Zustand:Erledigt";

    private static readonly Scenario City = ReadCity();

    private readonly ProblemList problems = new();

    [Theory]
    [InlineData("Status", "OK|Completed|已完成|-|", "14")]
    [InlineData("磅单状态", "VOID|Cancelled|已作废|作廢|ｖｏｉｄ", "cancelled")]
    [InlineData("Ticket Status", "Open|In progress|未回皮", "incomplete")]
    [InlineData("Status", "1|0|V|Not OK|Void requested|?|异常", "unclear")]
    [InlineData("审核结果", "不通过", "unclear")]
    [InlineData("Void", "N|0|0.0|false|Not voided|正常|1900-01-01 00:00:00|0000-00-00|", "14")]
    [InlineData("Is Cancelled", "Y|1|-1|1.0|TRUE|x|√|是|2026-03-02 15:00", "cancelled")]
    [InlineData("Cancellation Status", "Approved|Done|?", "unclear")]
    [InlineData("del_flag", "1", "cancelled")]
    [InlineData("Reject Reason", "asbestos", "unclear")]
    [InlineData("是否有效", "是|1|✓|有效|", "14")]
    [InlineData("Valid", "×|x|-1|?", "unclear")]
    [InlineData("Billable", "N|false", "cancelled")]
    [InlineData("Not Voided", "N", "cancelled")]
    [InlineData("Approved", "No|0|Pending", "incomplete")]
    [InlineData("Completed", "Y|2026-03-02 14:20", "14")]
    [InlineData("On Hold", "Y|1", "unclear")]
    [InlineData("In/Out", "IN|I|进场", "14")]
    [InlineData("进出方向", "OUT|O|出|Despatch", "wrong-route")]
    [InlineData("Import/Export", "Export", "wrong-route")]
    [InlineData("Direction", "1|Transfer", "unclear")]
    [InlineData("Is Outbound", "Y", "wrong-route")]
    [InlineData("Inbound", "0", "wrong-route")]
    [InlineData("Inbound", "true", "14")]
    [InlineData("Transaction Type", "Sale|Credit note|Refund", "unclear")]
    [InlineData("过磅类型", "销售|出库", "wrong-route")]
    [InlineData("Department", "Sales|Dispatch|Open Cut Ltd|Total Haulage", "14")]
    [InlineData("Payment Status", "Pending|Open|Unpaid|Not billed", "14")]
    [InlineData("Invoice Status", "Void", "unclear")]
    [InlineData("Status Date", "2026-03-02", "14")]
    [InlineData("出入库单号", "RK001", "14")]
    [InlineData("U_ST", "VOID", "cancelled")]
    [InlineData("U_ST", "Pending|lb|LBS", "unclear")]
    [InlineData("Remarks", "do not pay|Don't bill|not tipped|less 500 for water|TEST|wrong tare|扣水0.5|不予结算|重复过磅", "unclear")]
    [InlineData("Remarks", "avoid gate 2|no deduction|non-contaminated|wet|未作废|无扣重|12345", "14")]
    [InlineData("Moisture %", "0|0.00%|0,0|", "14")]
    [InlineData("Dock %", "5", "13.3")]
    [InlineData("Fines (%)", "5", "unclear")]
    [InlineData("VAT %", "20", "14")]
    [InlineData("Water (kg)", "200", "unclear")]
    [InlineData("Deduction ($)", "5", "unclear")]
    [InlineData("UOM", "t|MT|吨|", "14")]
    [InlineData("UOM", "kg|lb|m3|stone", "unclear")]
    [InlineData("单位", "城建公司", "14")]
    public void A_word_that_could_change_the_money_is_applied_or_stops_its_ticket(string header, string cells, string expected) => Assert.All(
        cells.Split('|'), cell => Assert.Equal(expected, Outcomes($"{Start},net_t,{header}\n{Load},14,\"{cell}\"")));

    [Theory]
    [InlineData("Net Wt", "14280", "14.28")]
    [InlineData("Net Weight in kg", "\"14,280\"", "14.28")]
    [InlineData("净重(Kg)", "14.280", "14.28")]
    [InlineData("Net (M.T.)", "\"14,280\"", "14.28")]
    [InlineData("Net", "14.280 kg|14280kg", "14.28 14.28")]
    [InlineData("Net", "14280kg|14.28 t", "14.28 14.28")]
    [InlineData("Net", "\"14,280\"|15", "14.28 0.015")]
    [InlineData("Net", "14000 lb|abc||0", "incomplete incomplete incomplete incomplete")]
    [InlineData("Net,Unit", "\"14,280\",kg|14.5,t|14000,lbs", "14.28 14.5 unclear")]
    [InlineData("Net,Unit", "14.280,kg", "14.28")]
    [InlineData("Gross,Gross Unit,Tare,Tare Unit", "29000,kg,15000,kg|29000,kg,15000,lb", "14 unclear")]
    [InlineData("Gross,Tare,Net", "29,15,14|29,15,|29,15,14.5|29,0,29|29,,29", "14 14 bad-weight bad-weight bad-weight")]
    [InlineData("Gross,Tare,Net", "29,,|0,15,-15|15,15,0", "incomplete incomplete incomplete")]
    [InlineData("Gross (kg),Tare (kg),Gross (t),Tare (t),Net (t)", "29000,15000,29,15,14", "14")]
    [InlineData("Weight (Gross),Weight (Tare),Weight (Net)", "29000,13000,16000", "16")]
    [InlineData("Weight (In),Weight (Out)", "29000,13000", "16")]
    [InlineData("1st Weight,2nd Weight,Net", "29000,15000,14000|15000,29000,14000|15000,29000,-14000", "14 bad-weight bad-weight")]
    [InlineData("一次重量,二次重量", "29000,15000|29000,", "14 incomplete")]
    [InlineData("Net,Stored Tare", "14,0", "bad-weight")]
    [InlineData("Weight,Net", "29,14", "14")]
    [InlineData("Net,Deduction", "14000,500|14000,-500|14000,5%|14000,0.5|14000,none|14000,14000", "13.5 13.5 13.3 unclear 14 bad-weight")]
    [InlineData("Net,Deduction", "\"14,000\",120", "13.88")]
    [InlineData("Net (t),Deduction", "14,500|14,100|14,10", "13.5 13.9 13.99")]
    [InlineData("Net (t),Deduction Amount (kg),Deduction Reason", "14,40,water", "13.96")]
    [InlineData("净重,扣率", "14,5|14,0.5%|14,0.05|14,120|14,500kg", "13.3 13.93 unclear unclear 13.5")]
    [InlineData("毛重,皮重,扣重,净重", "29,15,0.5,14|29,15,0.5,13.5|29,15,0.5,13", "13.5 13.5 bad-weight")]
    [InlineData("净重,扣水,扣杂,总扣重", "14000,200,200,400|14000,200,200,", "13.6 13.6")]
    [InlineData("Net,Deduction %,Deduction kg", "14000,5,700|14000,5,100", "13.3 13.2")]
    [InlineData("净重,扣重,实重", "14,0.5,13.5|14,,13|14,,15|14,,0", "13.5 13 bad-weight bad-weight")]
    [InlineData("Net (kg),Net (t),Deduction (kg)", "14000,14,500|14000,13.5,500", "13.5 13.5")]
    [InlineData("Billed Weight,Deduction", "13500,100", "13.5")]
    [InlineData("Net,Approved", "14,Y|14,", "14 unclear")]
    [InlineData("Net,Remark", "14,wet, late|14,wet", "incomplete 14")]
    public void Weights_come_to_the_payable_tonnes(string headers, string rows, string expected) =>
        Assert.Equal(expected, Outcomes(Export(headers, rows)));

    [Theory]
    [InlineData("Net", "-14|(14)|14-", -14)]
    [InlineData("Net,Status", "-14,Reversal", -14)]
    [InlineData("Gross,Tare", "-29,-15", -14)]
    [InlineData("Gross,Tare,Net,Deduction", "-29,-15,-14,-0.5|29,15,-13.5,0.5", -13.5)]
    [InlineData("Net,Direction", "-14,OUT", 14)]
    public void A_reversal_takes_back_what_its_figures_were_paid_for(string headers, string rows, decimal tonnes) => Assert.All(
        Read(Export(headers, rows)), ticket => Assert.Equal((tonnes, false), (ticket.Tonnes, ticket.Has(HoldReason.Cancelled))));

    [Theory]
    [InlineData("Date & Time", "25/03/2026 02:05 PM")]
    [InlineData("Time", "3/25/26 2:05 p.m.")]
    [InlineData("Time", "25-Mar-26 14:05")]
    [InlineData("Time", "25/03/26 14:05|02/03/26 09:00")]
    [InlineData("Date (DD/MM/YY),Time", "25/03/26,14.05")]
    [InlineData("毛重时间,皮重时间", "2026/3/25 下午2:05:00,2026/3/25 下午2:25:00")]
    [InlineData("CreateDate,Out Time,In Time", "2026-03-25,1425,1405")]
    [InlineData("Date (In),Time (Out),Time (In)", "20260325,14:25,14:05")]
    [InlineData("Date,Time", "2026-03-25 00:00:00,1899-12-30 14:05:00")]
    [InlineData("Date,Time", "46106,0.586805556")]
    [InlineData("日期", "2026年3月25日 14时05分")]
    public void Times_are_read_in_each_form(string headers, string rows) => Assert.Equal(
        new DateTime(2026, 3, 25, 14, 5, 0), Read(Export(headers, rows, "ticket,truck,site,net", "1,D2,TIP,14"))[0].Time.DateTime);

    [Fact]
    public void A_header_or_the_settings_give_the_order_of_a_date()
    {
        Assert.Equal(3, Read("ticket,truck,site,net,Date In (M/D/YYYY),Time In\n1,D2,TIP,14,3/2/2026,9:00")[0].Time.Month);
        var city = City with { Settings = City.Settings with { DateOrder = "dmy" } };
        var file = new NamedFile("a.csv", Encoding.UTF8.GetBytes($"{Start},net\n1,D2,TIP,25.03.26 09:00,14"));
        Assert.Equal(new DateTime(2026, 3, 25), new TicketReader(city, new TicketFormat(), problems).Read([file])[0].Time.Date);
    }

    [Theory]
    [InlineData("No.,Slip No,Vehicle ID,Plate,Date,Time,Net\n1,7.0,31,D2,2026-03-02,14:00,14")]
    [InlineData("Pass No,Date,Time,Direction,Veh No,Party,Gross Wt,Tare Wt,Net Wt,Status\n7,2026-03-02,14:00,Inward,D2,Acme,29000,15000,14000,Done")]
    [InlineData("Bill No,Date & Time,Vehicle,Net Weight,Weight Unit,Amount,Status\n7,14/03/2026 02:00 PM,D2,14.000,ton,100.00,Completed")]
    [InlineData("序号,流水号,车号,过磅类型,毛重,皮重,净重,扣重,实重,过磅费,毛重磅号,毛重时间,打印次数,上传否\n1,7,D2,采购,29,15,14,0,14,5,1,2026-03-02 14:00,1,0")]
    [InlineData("J.G. Smith Ltd, volume report\nExcludes voided tickets\nTicket;Truck;Time;Net\n=\"7\";D2;02.03.2026 14:00;14.000")]
    [InlineData("ticket,truck,time,net,deduction\n,,,kg,%\n7,D2,2026-03-02 14:00,17500,20")]
    public void Usual_layouts_need_no_mapping(string text) =>
        Assert.Equal(("7", "D2", "14"), Read(text, site: "TIP").Select(ticket => (ticket.Number, ticket.Truck, Outcome(ticket))).Single());

    [Theory]
    [InlineData(",,TIP Total,,14\n,,Grand Total,,14", "14")]
    [InlineData("合 计,,,,28\nTotal,D2,,,14\nTotal,,,2026-03-02 23:59,14\n,,,,14\n,,,,0", "14")]
    [InlineData($"Page 1 of 2\n{Start},net\n{Load},13\nPrinted by: Li", "14 13")]
    [InlineData("2,D2,Total Tip,,14\n3,,TIP,2026-03-02 15:00,14\nT4\n5,D2,TIP,soon,14", "14 incomplete incomplete incomplete incomplete")]
    [InlineData($"Voided tickets\n{Load},13\nPage 2\n{Load},12\nCompleted tickets\n{Load},11", "14 unclear unclear 11")]
    public void Rows_that_are_no_tickets_are_listed_and_the_rest_is_read(string rows, string expected)
    {
        Assert.Equal(expected, Outcomes($"{Start},net\n{Load},14\n{rows}"));
        Assert.Equal(rows.Split('\n').Length + 1, expected.Split(' ').Length + problems.All.Count(problem => problem.Code == ProblemCode.NotData));
    }

    [Fact]
    public void A_title_speaks_for_its_tickets() => Assert.Equal("unclear", Outcomes($"作废磅单明细\n{Start},net\n{Load},14"));

    [Theory]
    [InlineData($"{Start},Net (lb)\n{Load},14000", "row 1: 'Net (lb)' must be in tonnes or kilograms [E204]")]
    [InlineData($"{Start},净重(斤)\n{Load},14000", "[E204]")]
    [InlineData($"{Start},Net (100 kg)\n{Load},140", "[E204]")]
    [InlineData($"{Start},Net (TN)\n{Load},14", "[E204]")]
    [InlineData($"{Start},Net\n,,,,lbs\n{Load},14000", "[E204]")]
    [InlineData($"All weights in pounds\n{Start},Net\n{Load},14000", "[E204]")]
    [InlineData($"{Start},Weight,Tare\n{Load},16,9", "row 1: no column is known as net_t")]
    [InlineData($"{Start},Net,Truck\n{Load},14,D3", "both 'truck' and 'Truck' could be truck")]
    [InlineData("ticket,truck,time,net\n1,D2,2026-03-02 14:00,14", "--site")]
    [InlineData($"{Start},Net\n1,D2,TIP,2/3/26 14:00,14", "row 2: time is '2/3/26 14:00', which could be 2026-03-02 or 2026-02-03 [E306]")]
    [InlineData($"{Start},Net\n1,D2,TIP,26-03-25 14:00,14", "which could be 2025-03-26 or 2026-03-25 [E306]")]
    [InlineData($"{Start},Net\n2.02603E+13,D2,TIP,2026-03-02 14:00,14", "a spreadsheet has rounded")]
    public void A_file_that_could_be_misread_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData($"{German}\n{Load},14000,Erledigt\n{Load},14000,Offen", Mapping, "14 unclear")]
    [InlineData($"{Start},net,St\n{Load},14,1\n{Load},14,-1\n{Load},14,2.0\n{Load},14,3", "status=St:1|2", "14 unclear 14 unclear")]
    [InlineData($"{Start},net,Moisture,Note\n{Load},14,5%,VOID", "deduction=Moisture,ignore=Note", "13.3")]
    [InlineData($"{Start},Weight,Tare\n{Load},16,9", "gross_t=Weight", "7")]
    [InlineData($"T{Load},14 t\nT{Load},13 t,VOID", "ticket=1,truck=2,site=3,time=4,net_t=5", "14 cancelled")]
    [InlineData($"Daily report\nT{Load},\nT{Load},13", "ticket=1,truck=2,site=3,time=4,net_t=5", "incomplete 13")]
    public void Columns_are_mapped_by_header_or_number(string text, string columns, string expected) =>
        Assert.Equal(expected, string.Join(' ', Read(text, columns).Select(Outcome)));

    [Theory]
    [InlineData("TIP-march.csv", "TIP")]
    [InlineData("plant 2026.xlsx", "PLANT")]
    [InlineData("东郊消纳场3月.csv", "TIP")]
    [InlineData("TIPPER.csv", null)]
    [InlineData("S1-march.csv", null)]
    public void A_files_name_may_begin_with_its_site(string name, string site) =>
        Assert.Equal(site, new TicketReader(City, new TicketFormat(), problems).SiteIn(name)?.Id);

    [Fact]
    public async Task A_workbook_has_typed_dates_and_percentages()
    {
        using var stream = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(stream))
        {
            var percent = book.AddStyle(new Style { Format = NumberFormat.Custom("0.0%") });
            await book.StartWorksheetAsync("Sheet1");
            await book.AddRowAsync(Array.ConvertAll($"{Start},net,deduction".Split(','), text => new Cell(text)));
            await book.AddRowAsync([new Cell(1), new("D2"), new("TIP"), new(new DateTime(2026, 3, 2, 14, 0, 0)), new(14.125), new(0.04, percent)]);
            await book.FinishAsync();
        }

        Assert.Equal("13.56", Outcome(Assert.Single(Read(stream.ToArray()))));
        var dateOnly = Assert.Single(Read(await Workbook.Of([$"{Start},net".Split(','), ["1", "D2", "TIP", "2026-03-02", "14"]])));
        Assert.Equal(("incomplete", 2), (Outcome(dateOnly), dateOnly.Time.Day));
    }

    [Fact]
    public async Task A_mapping_is_remembered_unless_the_run_is_dry()
    {
        using var town = new Weighbridge();
        string Day(int hour) => town.Write($"{hour}.csv", $"{German}\n{hour},D2,TIP,2026-03-02 {hour}:00,14000,Erledigt");
        async Task Refused(string file) => Assert.Contains(
            "[E205]", (await town.Space.Do("settle", file, "--fees", town.Fees)).Expect(ExitCode.BadInput).Errors);

        await town.Settle(Day(10), "--columns", Mapping, "--dry-run");
        await Refused(Day(10));
        Assert.Equal(["28.00"], await town.Settle(Day(10), "--columns", Mapping));
        Assert.Equal(["28.00"], await town.Settle(Day(12)));
    }

    [Fact]
    public async Task None_forgets_a_mapping()
    {
        using var town = new Weighbridge();
        string Day(int hour) => town.Write($"{hour}.csv", $"{Start},net,Moisture\n{hour},D2,TIP,2026-03-02 {hour}:00,14,5");

        Assert.Equal(["28.00"], await town.Settle(Day(10), "--columns", "ignore=Moisture"));
        Assert.Equal(["unclear"], await town.Settle(Day(12), "--columns", "none"));
        Assert.Equal(["unclear"], await town.Settle(Day(14)));
    }

    [Fact]
    public async Task The_site_is_given_or_else_taken_from_the_name()
    {
        using var town = new Weighbridge();
        var file = town.Write("TIP-march.csv", "ticket,truck,time,net\n1,D2,2026-03-02 14:00,14");

        Assert.Equal(["28.00"], await town.Settle(file, "--dry-run"));
        Assert.Equal(["0.00"], await town.Settle(file, "--dry-run", "--site", "PLANT"));
        var refusal = await town.Space.Do("settle", file, "--fees", town.Fees, "--site", "DUMP");
        Assert.Contains("is given as 'DUMP'", refusal.Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task A_reversal_with_its_own_number_finds_a_load_that_had_a_deduction()
    {
        using var town = new Weighbridge();
        var file = town.Write("a.csv", $"{Start},net,deduction\n{Load},14,0.5\n2,D2,TIP,2026-03-02 16:00,-14,-0.5");

        Assert.Equal(["cancelled", "cancelled"], await town.Settle(file, "--dry-run"));
    }

    [Fact]
    public async Task Check_lists_the_tickets_that_would_be_held()
    {
        using var town = new Weighbridge();
        var file = town.Write("a.csv", $"{German}\n{Load},14000,Erledigt\n2,D2,TIP,2026-03-02 16:00,14000,VOID");

        Assert.Contains("error E205  a.csv, row 1", (await Workspace.Cw("check", town.Space.Scenario, file)).Expect(ExitCode.BadInput).Output);
        var output = (await Workspace.Cw("check", town.Space.Scenario, file, "--columns", Mapping)).Expect(ExitCode.Done).Output;
        Assert.Contains("a.csv, row 3: cancelled: The weighbridge has cancelled it: 'Zustand' is 'VOID'.", output);
        Assert.Contains("Of 2 tickets, 1 would be paid", output);
    }

    private static Scenario ReadCity()
    {
        using var town = new Weighbridge();
        return ScenarioReader.ReadSetup(InputFiles.OfScenario(town.Space.Scenario, new ProblemList()), new ProblemList());
    }

    /// <param name="rows">The cells under the further headers, with | between rows.</param>
    private static string Export(string headers, string rows, string start = Start, string load = Load) =>
        string.Join('\n', [$"{start},{headers}", .. rows.Split('|').Select(row => $"{load},{row}")]);

    private static string Outcome(Ticket ticket) =>
        ticket.Flaws?.MinBy(flaw => flaw.Reason).Code() ?? ticket.Tonnes.ToString("0.###", CultureInfo.InvariantCulture);

    private string Outcomes(string text) => string.Join(' ', Read(text).Select(Outcome));

    private List<Ticket> Read(string text, string columns = null, string site = null) => Read(Encoding.UTF8.GetBytes(text), columns, site);

    private List<Ticket> Read(byte[] content, string columns = null, string site = null) =>
        new TicketReader(City, new TicketFormat(columns, site), problems).Read([new NamedFile("export.csv", content)]);
}
