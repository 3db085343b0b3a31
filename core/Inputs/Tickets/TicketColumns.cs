using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>What a column of a weighbridge's export may hold, and the headers that weighbridges give it.</summary>
internal static partial class TicketColumns
{
    /// <summary>On a scale, MT is a metric ton.</summary>
    public static readonly Quantity Weight = Quantity.Weight with { Units = Quantity.Weight.Units.Append(new("mt", 1)).ToDictionary() };

    public static readonly Column Number = new(
        "ticket",
        Numbered("ticket docket slip weighticket weighbridgeticket wbticket weighment receipt transaction trans txn rst bill") +
        " docket slip 磅单号 磅单编号 过磅单号 称重单号 过磅编号 单号 单据号 单据编号 票号 流水号 serialno number no id 编号");

    public static readonly Column Truck = new(
        "truck",
        $"{Numbered("vehicle truck lorry plate licenseplate licenceplate reg registration vehiclereg vehicleregistration")} numberplate " +
        $"licenceplate registration vehicleregistration vehiclereg vehicleplate truckplate rego vrm vrn reg lorry 车辆号牌 {Columns.Truck.Aliases}");

    public static readonly Column Site = new(
        "site",
        "收货单位 收货方 收货地点 卸货地点 去向单位 去向 消纳场 处置场 处置单位 接收单位 目的地 facility facilityname destination to deliveredto " +
        $"disposalsite landfill weighbridge weighbridgename {Columns.SiteIds} {Columns.SiteNames}");

    public static readonly Column Time = new(
        "time",
        "毛重时间 过磅时间 称重时间 进场时间 进厂时间 入场时间 一次过磅时间 过毛时间 weighedat grosstime grossdatetime timein intime datetimein " +
        "weighintime firstweightime entrytime arrivaltime tickettime transactiontime timestamp datetime dateandtime 时间 timeout outtime 皮重时间 出场时间")
    {
        HoldsTimes = true,
    };

    public static readonly Column Date = new(
        "date", "过磅日期 称重日期 毛重日期 日期 datein indate grossdate ticketdate transactiondate weighdate entrydate dateout", IsOptional: true);

    public static readonly Column Net = new(
        "net_t", $"{Weighed("net nett netto")} 净重 净重量 tonnes tons tonnage weight 重量", Weight, IsOptional: true);

    public static readonly Column Gross = new(
        "gross_t", $"{Weighed("gross brutto loaded laden")} 毛重 毛重量 总重 重车重量 weightin inweight", Weight, IsOptional: true);

    public static readonly Column Tare = new(
        "tare_t", $"{Weighed("tare tara empty unladen")} 皮重 皮重量 空重 空车重量 weightout outweight", Weight, IsOptional: true);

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

    public static IReadOnlyList<Column> All { get; } = [.. Facts, Status, VoidFlag, Valid, Finished, Direction, Unit, Deduction, Payable, Doubt, Ignored];

    /// <summary>
    /// What a further column says that could change the money. Exports name these in too many ways to list, so a word in the header decides.
    /// </summary>
    public static Column? MarkIn(string header) => HeaderText.Of(header) switch
    {
        var text when OfficeHeader().IsMatch(text.FullKey) => null,
        var text when VoidHeader().IsMatch(text.FullKey) => VoidFlag,
        var text when DeductionHeader().IsMatch(text.FullKey) && !PayableHeader().IsMatch(text.Key) =>
            NoWeightHeader().IsMatch(text.FullKey) ? Doubt : Deduction,
        var text when DirectionHeader().IsMatch(text.FullKey) => Direction,
        var text when ValidHeader().IsMatch(text.Key) => Valid,
        var text when FinishedHeader().IsMatch(text.Key) => Finished,
        var text when StatusHeader().IsMatch(text.Key) => Status,
        var text when UnitHeader().IsMatch(text.Key) => Unit,
        var text when PayableHeader().IsMatch(text.Key) => Payable,
        var text when DoubtHeader().IsMatch(text.Key) => Doubt,
        _ => null,
    };

    private static Column Mark(string name) => new(name, IsOptional: true) { IsRepeatable = true };

    private static string Numbered(string nouns) => Compounds(nouns, "no", "number", "num", "nr", "nbr", "id", "ref");

    private static string Weighed(string kinds) => Compounds(kinds, "", "weight", "wt", "wgt", "mass", "qty");

    private static string Compounds(string starts, params string[] endings) =>
        string.Join(' ', starts.Split(' ').SelectMany(_ => endings, (start, ending) => start + ending));

    /// <summary>The state of a ticket's paperwork, such as whether it was printed or invoiced.</summary>
    [GeneratedRegex("payment|print|upload|sync|export|invoice(d|status)|billingstatus|打印|上传|同步|付款|收款|支付|结算状态|开票")]
    private static partial Regex OfficeHeader();

    [GeneratedRegex("(?<!a)void|cancel|revers|delet|invalid|annul|storn|^(is|load)?(rejected|refused)$|作废|取消|撤销|删除|红冲|冲销|冲红|无效|拒收$")]
    private static partial Regex VoidHeader();

    [GeneratedRegex(
        "deduct|^ded|dockage|shrink|adjustment|allowance|^less|reject(ed)?(weight|wt|qty|tonnes|kg|t$)|(container|trailer|bin|skip)(tare|weight|wt)" +
        "|扣|箱重|拒收[重量]")]
    private static partial Regex DeductionHeader();

    [GeneratedRegex("amount|price|fee|cost|reason|type|code|[款费元]|金额|原因|类型")]
    private static partial Regex NoWeightHeader();

    [GeneratedRegex("direction|^(vehicle|load|ticket)?(inout|inorout|io|inboundoutbound|inwardoutward|movement(type)?|flow|dir)$|方向|进出(?!.*时间)|出入(?!.*时间)|收发(类型|标志)?$")]
    private static partial Regex DirectionHeader();

    [GeneratedRegex("^(is)?(valid|validity|active)(flag)?$|^(是否)?有效(性|标[志识记])?$")]
    private static partial Regex ValidHeader();

    [GeneratedRegex("^(is)?(approved|completed?|finished|confirmed|verified|accepted)(flag)?$|^是否(完成|审核|确认)$")]
    private static partial Regex FinishedHeader();

    [GeneratedRegex("status|^(ticket|record|weigh|transaction|load)?state$|状态|狀态")]
    private static partial Regex StatusHeader();

    [GeneratedRegex("^(net|weight|wt|mass|quantity|qty|measurement)?(units?|uom)(ofmeasure(ment)?)?$|^(计量|重量|数量|净重)?单位$")]
    private static partial Regex UnitHeader();

    [GeneratedRegex(
        "^(billed|billable|billing|chargeable|charged|payable|settled|settlement|adjusted|accepted|final|actual|corrected)(net)?" +
        "(net|weight|wt|mass|qty|quantity|tonnes|tons|tonnage)(kg|t)?$|^net(weight|wt)?(after|less)|^(实重|实收|实际|结算|计费|扣后)(净重|重量|数量|吨数|重|量)?(kg|吨)?$")]
    private static partial Regex PayableHeader();

    [GeneratedRegex("moisture|contaminat|impurit|含水|水分|杂质|含杂")]
    private static partial Regex DoubtHeader();
}
