using System.Globalization;
using System.Text;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

/// <summary>A table saved in another form gives the clean result, or a message that names the cause.</summary>
public class SavedFormsTests
{
    private static readonly Dictionary<string, string> Chinese = Words(
        "site=站点 kind=类型 lat=纬度 lon=经度 trucks_per_interval=装卸位 open_hours=开放时间 pollution_per_tonne=污染系数 accepts=接收物料 " +
        "daily_limit_t=日处理上限（吨） fleet=车队 power=动力类型 trucks=车辆数（辆） payload_t=载重(t) empty_weight_t=自重 fixed_cost=固定成本（元） " +
        "driving_cost_per_hour=行驶成本（元/小时） depot=车场 date=日期 material=物料 tonnes=重量/吨 from=起点 to=终点 km=距离（公里） minutes=行驶时间（分钟） " +
        "facility=处置场 fee_per_tonne=处置费（元/吨） bonus_per_loaded_km=每公里补贴 truck=车牌号 leg=段号 depart=出发时间 arrive=到达时间 " +
        "service_minutes=装卸时长（分钟） zone=限行区域 carrier=承运方 charge_kw=充电功率（千瓦） cost_per_km=每公里成本（元/公里） carries=可运物料 " +
        "battery_kwh=电池容量（度） kwh_per_km_empty=空载电耗（kWh/km） kwh_per_km_loaded=满载电耗（度/公里） hours=限行时段 driver=司机 " +
        "out_of_service=停运日期 charger=换电站 production=出土点 backfill=回填 diesel=柴油 electric=纯电动");

    private static readonly Dictionary<string, string> English = Words(
        "site=Site~ID kind=Type lat=Latitude lon=Lng trucks_per_interval=Bays open_hours=Opening~Hours daily_limit_t=Daily~limit~(t/day) " +
        "power=Fuel payload_t=Payload empty_weight_t=Tare~(t) date=Service~date tonnes=Weight~[tonnes] from=Origin to=Destination km=Distance_km " +
        "minutes=Duration~(min) fee_per_tonne=Fee depart=Departure arrive=Arrival service_minutes=Service~(min) charge_kw=Charging~power~(kW) " +
        "battery_kwh=Battery~(kWh) kwh_per_km_empty=kWh/km~(empty) kwh_per_km_loaded=kWh~per~km~(loaded) cost_per_km=Cost/km truck=Plate");

    private static readonly Dictionary<string, Func<string[][], byte[]>> Forms = new()
    {
        ["UTF-8 with a mark and CRLF"] = rows => Encode(Join(rows).Replace("\n", "\r\n"), new UTF8Encoding(true)),
        ["UTF-16 with tabs"] = rows => Encode(Join(rows, '\t'), Encoding.Unicode),
        ["UTF-16 big-endian without a mark"] = rows => Encoding.BigEndianUnicode.GetBytes(Join(rows)),
        ["GBK"] = rows => Encode(Join(rows), CodePageGuess.Gbk),
        ["semicolons"] = rows => Utf8("sep=;\n" + Join(rows, ';')),
        ["semicolons and decimal commas"] = rows => Utf8(Join(Numbers(rows, number => number.Replace('.', ',')), ';')),
        ["quoted decimal commas"] = rows => Utf8(Join(Numbers(rows, number => number.Replace('.', ',')))),
        ["thousands with commas"] = rows => Utf8(Join(Numbers(rows, number => Grouped(number, ",", ".")))),
        ["thousands with points"] = rows => Utf8(Join(Numbers(rows, number => Grouped(number, ".", ",")), ';')),
        ["thousands with thin spaces"] = rows => Utf8(Join(Numbers(rows, number => Grouped(number, "\u202F", ",")), ';')),
        ["full-width"] = rows => Utf8(Join(Cells(rows, cell => char.IsDigit(cell.LastOrDefault()) ? Wide(cell) : cell))),
        ["full-width commas"] = rows => Utf8(Join(rows, '，')),
        ["stray spaces"] = rows => Utf8(Join(Cells(rows, cell => $" \u3000{cell}\u00A0 "))),
        ["upper-case headers"] = rows => Utf8(Join([Array.ConvertAll(rows[0], cell => cell.ToUpperInvariant()), .. rows[1..]])),
        ["a title and empty rows"] = rows => Utf8($"Daily report; March, 2026\n\n,,\n{Join(rows).Replace("\n", "\n\n")}制表人：王\n"),
        ["an empty first column"] = rows => Utf8(Join([.. rows.Select(row => row.Prepend("").ToArray())])),
        ["a repeated header"] = rows => Utf8(Join([.. rows[..2], rows[0], .. rows[2..]])),
        ["a totals row"] = rows => Utf8(Join([.. rows, ["合计", .. rows[0].Skip(2).Select(_ => ""), "1990.5"]])),
        ["Chinese headers in GBK"] = rows => Encode(Join(Translate(rows, Chinese)), CodePageGuess.Gbk),
        ["English headers"] = rows => Utf8(Join(Translate(rows, English))),
        ["kilograms"] = rows => Utf8(Join(InKilograms(rows))),
    };

    public static IEnumerable<object[]> TablesInEachForm => from table in Town.Tables.Keys from form in Forms.Keys select new[] { table, form };

    public static TheoryData<string> Tables => [.. Town.Tables.Keys];

    [Theory]
    [MemberData(nameof(TablesInEachForm))]
    public void Text_in_any_form_gives_the_clean_result(string table, string form) =>
        Assert.Equal(Town.Clean, Town.Read(new NamedFile($"{table}.tsv", Forms[form](Town.Rows(table)))));

    [Theory]
    [MemberData(nameof(Tables))]
    public async Task So_does_a_workbook_with_a_cover_and_a_title(string table) =>
        Assert.Equal(Town.Clean, Town.Read(new NamedFile($"{table}.xlsx", await Workbook.Of([["渣土日报"], [], .. Town.Rows(table)], hasCover: true))));

    [Theory]
    [InlineData("2026/3/2")]
    [InlineData("2026年3月2日")]
    [InlineData("２０２６．０３．０２")]
    [InlineData("20260302")]
    [InlineData("46083")]
    [InlineData("2026/3/2 0:00")]
    [InlineData("2026-03-02T00:00:00+08:00")]
    [InlineData("02.03.2026")]
    [InlineData("2-Mar-26")]
    [InlineData("\"March 2, 2026\"")]
    public void So_does_a_date(string date) => Assert.Equal(Town.Clean, Town.Read(Edited("demand", "2026-03-02", date)));

    [Theory]
    [InlineData("demand", "tower,soil", "TOWER,Soil")]
    [InlineData("demand", "1450", "1450000 kg")]
    [InlineData("fleets", "diesel", "DIESEL")]
    [InlineData("fees", "plant,green", "Plant ,ＧＲＥＥＮ")]
    [InlineData("sites", "08:00-12:00 13:00-18:00", "8：00 ~ 12：00、13:00:00至18:00")]
    [InlineData("sites", "soil 混凝土", "soil、混凝土")]
    [InlineData("sites", "3,,,,", "3,-,N/A,-,-")]
    [InlineData("dispatch", "T08:20:00+08:00", " 8:20")]
    public void So_does_a_cell_as_people_type_it(string table, string before, string after) =>
        Assert.Equal(Town.Clean.Split(' ')[..2], Town.Read(Edited(table, before, after)).Split(' ')[..2]);

    [Theory]
    [InlineData("date,site,material,weight,unit\n2026-03-02,tower,soil,1450000,kg\n2026-03-02,tower,混凝土,240.5,吨\n2026-03-02,河边工地,soil,300,t")]
    [InlineData("date,site,material,tonnes\n2026-03-02,tower,soil,1450\n2026-03-02,tower,混凝土,240.5\n2026-03-02,河边工地,soil,300\n,,,1990.5")]
    public void So_do_a_unit_column_and_a_bare_total(string demand) => Assert.Equal(Town.Clean, Town.Read(Town.Text("demand", demand)));

    [Theory]
    [InlineData("date;site;tonnes\n2026-03-02;tower;1.450", "row 2: tonnes is '1.450', which could be 1.45 or 1450 [E303]")]
    [InlineData("date,site,tonnes\n2026-03-02,tower,1.450\n2026-03-02,河边工地,\"2,5\"\n2026-03-03,tower,2.5", "could be 1.45 or 1450")]
    [InlineData("date,site,tonnes\n3/2/2026,tower,1", "row 2: date is '3/2/2026', which could be 2026-02-03 or 2026-03-02 [E306]")]
    [InlineData("date,site,tonnes\n2026-03-01T16:00:00Z,tower,1", "[E305]")]
    [InlineData("date,site,quantity (m³)\n2026-03-02,tower,1", "row 1: 'quantity (m³)' must be in tonnes or kilograms [E204]")]
    [InlineData("date,site,quantity,单位\n2026-03-02,tower,1,方", "[E204]")]
    [InlineData("date,site,tonnes\n2026-03-02,tower,12方", "[E204]")]
    [InlineData("单位：千克\ndate,site,weight\n2026-03-02,tower,1", "row 1: the title speaks of '千克', and the header does not [E204]")]
    [InlineData("date,site,weight,quantity\n2026-03-02,tower,1,2", "both 'weight' and 'quantity' could be tonnes [E203]")]
    [InlineData("date,site,tonnes\n2026-03-02,tower,\"1,45,0\"", "[E302]")]
    [InlineData("date,site,tonnes\n2026-03-02,tower,1\n2026-03-02", "row 3: site is empty")]
    [InlineData("date,site,tonnes\n2026-03-02,tower,1\n,,7", "row 3: date is empty")]
    public void What_is_ambiguous_is_refused_with_its_cause(string demand, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Town.Read(Town.Text("demand", demand))).Message);

    [Fact]
    public void The_settings_can_name_the_decimal_mark() => Assert.Equal(
        Town.Read(Town.Text("demand", "date,site,tonnes\n2026-03-02,tower,1450")),
        Town.Read(Town.Text("demand", "date;site;tonnes\n2026-03-02;tower;1.450"), new("settings.json", Utf8("""{ "decimalMark": "," }"""))));

    [Fact]
    public void A_damaged_byte_in_utf8_does_not_turn_it_into_gbk()
    {
        var content = Utf8(Town.Tables["demand"].Replace("soil", "Müll-Gärten-Böden", StringComparison.Ordinal));
        content[Array.IndexOf(content, (byte)0xC3)] = 0xF5;

        Assert.Contains("[E103]", Assert.Throws<BadInputException>(() => Town.Read(new NamedFile("demand.csv", content))).Message);
    }

    [Fact]
    public void What_is_passed_over_is_noted_and_a_wrong_total_is_pointed_out()
    {
        var problems = new ProblemList();

        Town.Read(problems, Town.Text("demand", $"Monday\n{Town.Tables["demand"]}\nTotal,,,2500"));

        Assert.Equal(
            [("W202", "demand.csv, row 1"), ("W203", "demand.csv, row 6")], problems.All.Select(problem => (problem.Code.Id, problem.Place)));
    }

    [Fact]
    public async Task Merged_cells_give_each_row_their_text_but_never_their_figure()
    {
        var rows = Town.Rows("demand");
        (rows[2][0], rows[3][0], rows[2][1]) = ("", "", "");
        Assert.Equal(Town.Clean, Town.Read(new NamedFile("demand.xlsx", await Workbook.Of(rows, "A2:A4 B2:B3"))));

        var figures = new NamedFile("demand.xlsx", await Workbook.Of(Town.Rows("demand"), "D2:D3"));
        Assert.Contains("row 3: tonnes is 'merged with row 2'", Assert.Throws<BadInputException>(() => Town.Read(figures)).Message);
    }

    [Theory]
    [InlineData(",车场,tower,plant\n车场,0,\"7,275\",\ntower,,0,\"3,5\"")]
    [InlineData("Road distances\n\nfrom/to (m);TOWER;plant;elsewhere\n车场;7275;-;1\ntower;0;3500;2")]
    [InlineData(",tower,plant,Total\n车场,7.275,,9000\ntower,,3.5,9000\nTotal,7.275,3.5,")]
    [InlineData(",,tower,plant\n,车场,7.275,\n,tower,,3.5")]
    public void A_matrix_gives_what_a_long_table_does(string matrix) => Assert.Equal(
        Town.Read(Town.Text("distances", "from,to,km\n车场,tower,7.275\ntower,plant,3.5")), Town.Read(Town.Text("distances", matrix)));

    private static NamedFile Edited(string table, string before, string after) =>
        Town.Text(table, Town.Tables[table].Replace(before, after, StringComparison.Ordinal));

    private static Dictionary<string, string> Words(string pairs) =>
        pairs.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1].Replace('~', ' '));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Encode(string text, Encoding encoding) => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

    private static string Join(string[][] rows, char separator = ',') => string.Concat(
        rows.Select(row => string.Join(separator, row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + "\n"));

    private static string[][] Cells(string[][] rows, Func<string, string> change) => Array.ConvertAll(rows, row => row.Select(change).ToArray());

    private static string[][] Numbers(string[][] rows, Func<string, string> change) =>
        Cells(rows, cell => decimal.TryParse(cell, CultureInfo.InvariantCulture, out _) ? change(cell) : cell);

    private static string Grouped(string number, string thousands, string mark) => decimal.Parse(number, CultureInfo.InvariantCulture)
        .ToString("#,0.###", new NumberFormatInfo { NumberGroupSeparator = thousands, NumberDecimalSeparator = mark });

    private static string Wide(string text) => string.Concat(text.Select(letter => letter is > ' ' and <= '~' ? (char)(letter + 0xFEE0) : letter));

    private static string[][] Translate(string[][] rows, Dictionary<string, string> words) =>
        Cells(rows, cell => words.GetValueOrDefault(cell, cell));

    private static string[][] InKilograms(string[][] rows) =>
    [
        .. rows.Select(row => row.Select((cell, column) => rows[0][column] is not ("tonnes" or [.., '_', 't']) || cell.Length == 0 ? cell
            : row == rows[0] ? (cell == "tonnes" ? "重量（千克）" : cell[..^1] + "kg")
            : $"{decimal.Parse(cell, CultureInfo.InvariantCulture) * 1000:0}").ToArray()),
    ];
}
