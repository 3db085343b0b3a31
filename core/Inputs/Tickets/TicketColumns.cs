using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>What a column of a weighbridge's export may hold, and the headers that weighbridges give it.</summary>
internal static partial class TicketColumns
{
    /// <summary>Headers that do not say which weight they hold.</summary>
    private const string AnyWeight = "tonnes tons tonnage weight wt 重量 吨位";

    /// <summary>On a scale, MT is a metric ton.</summary>
    public static readonly Quantity Weight = Quantity.Weight with { Units = Quantity.Weight.Units.Append(new("mt", 1)).ToDictionary() };

    public static readonly Column Number = new(
        "ticket",
        Numbered("ticket|docket|slip|weighticket|scaleticket|weighbridgeticket|wbticket|weighment|weighing|receipt|transaction|trans|txn|rst|bill") +
        " docket slip 磅单号 磅单编号 过磅单号 称重单号 过磅编号 称重编号 单号 单据号 单据编号 票号 流水号 passno gatepassno serialno number no id 编号");

    /// <summary>A plate comes before an id, which may be the weighbridge's own.</summary>
    public static readonly Column Truck = new(
        "truck",
        $"{Numbered("plate|licenseplate|licenceplate|reg|registration|vehiclereg|vehicleregistration")} numberplate licenceplate licenseplate " +
        "plate registration vehicleregistration vehiclereg vehicleplate truckplate rego vrm vrn 车牌号 车牌 车牌号码 车辆号牌 " +
        $"{Numbered("vehicle|veh|truck|lorry|car")} reg lorry {Columns.Truck.Aliases}");

    public static readonly Column Site = new(
        "site",
        "收货单位 收货方 收货地点 卸货地点 去向单位 去向 消纳场 处置场 处置单位 接收单位 目的地 facility facilityname destination to deliveredto " +
        $"disposalsite landfill weighbridge weighbridgename {Columns.SiteIds} {Columns.SiteNames}");

    public static readonly Column Time = new(
        "time",
        "毛重时间 重车时间 过磅时间 称重时间 进场时间 进厂时间 入场时间 一次过磅时间 过毛时间 weighedat grosstime grossdatetime timein intime datetimein " +
        "indatetime weighintime firstweightime firstweighttime entrytime arrivaltime weightime weighingtime weighmenttime tickettime " +
        "transactiontime timestamp datetime dateandtime 日期时间 时间 timeout outtime datetimeout 二次过磅时间 皮重时间 出场时间 出厂时间")
    {
        HoldsTimes = true,
    };

    public static readonly Column Date = new(
        "date",
        "过磅日期 称重日期 毛重日期 进场日期 日期 datein indate grossdate ticketdate transactiondate weighdate weighingdate weighmentdate entrydate " +
        "createdate dateout outdate",
        IsOptional: true);

    public static readonly Column Net = new(
        "net_t", $"{Weighed("net|nett|netto")} 净重 净重量 {AnyWeight}", Weight, IsOptional: true);

    public static readonly Column Gross = new(
        "gross_t",
        $"{Weighed("gross|brutto|loaded|laden")} 毛重 毛重量 总重 重车重量 {Weighings("in|inbound|entry|first|1st|1")} 一次重量 一次过磅重量 进场重量",
        Weight,
        IsOptional: true);

    public static readonly Column Tare = new(
        "tare_t",
        $"{Weighed("tare|tara|empty|unladen|vehicletare|trucktare|storedtare|presettare")} 皮重 皮重量 空重 空车重量 " +
        $"{Weighings("out|outbound|exit|second|2nd|2")} 二次重量 二次过磅重量 出场重量",
        Weight,
        IsOptional: true);

    public static readonly Column From = new(
        "from", "供货单位 发货单位 来源单位 供货方 发货方 装货地点 来源 来源地 工地名称 产生单位 origin fromsite source sourcesite", IsOptional: true);

    public static readonly Column Material = new(
        "material", $"品名 货名 货物名称 货物 product productname goods materialname commodity {Columns.Material.Aliases}", IsOptional: true);

    public static readonly Column Status = Mark("status"), VoidFlag = Mark("void"), Valid = Mark("valid"), Finished = Mark("finished");
    public static readonly Column Direction = Mark("direction"), Unit = Mark("unit"), Deduction = Mark("deduction"), Payable = Mark("payable");

    /// <summary>A figure such as moisture, which may or may not lower the payable weight. A ticket that has one is held.</summary>
    public static readonly Column Doubt = Mark("doubt");

    /// <summary>Passed over, whatever its cells say.</summary>
    public static readonly Column Ignored = Mark("ignore");

    /// <summary>The facts of a ticket. A file has each at most once, and names it by one of its aliases.</summary>
    public static IReadOnlyList<Column> Facts { get; } = [Number, Truck, Site, Time, Net, Gross, Tare, From, Material, Date];

    public static IReadOnlyList<Column> All { get; } =
        [.. Facts, Status, VoidFlag, Valid, Finished, Direction, Unit, Deduction, Payable, Doubt, Ignored];

    public static bool IsAnyWeight(string header) => new Column("weight", AnyWeight, Weight).Match(HeaderText.Of(header)) is not null;

    /// <summary>Brackets mostly hold a unit or a remark, but in "Weight (Gross)" they hold a part of the name.</summary>
    public static string WithoutNameBrackets(string header) => NameBrackets().Replace(InputText.Normalize(header), " $1");

    private static Column Mark(string name) => new(name, IsOptional: true) { IsRepeatable = true };

    private static string Numbered(string nouns) => Compounds(nouns, "no|number|num|nr|nbr|id|ref");

    /// <summary>As in "Net", "Net Wt", "Weight Net" and "Net Weight in kg".</summary>
    private static string Weighed(string kinds) => $"{Compounds(kinds, "|mass|qty|weightin|wtin")} {Weighings(kinds)}";

    private static string Weighings(string kinds) => $"{Compounds(kinds, "weight|wt|wgt|weigh")} {Compounds("weight|wt", kinds)}";

    private static string Compounds(string starts, string endings) =>
        string.Join(' ', starts.Split('|').SelectMany(_ => endings.Split('|'), (start, ending) => start + ending));

    [GeneratedRegex(@"(?i)[(\[](gross|tare|nett?|in|out|first|second|1st|2nd)[)\]]")]
    private static partial Regex NameBrackets();
}
