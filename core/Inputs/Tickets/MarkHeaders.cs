using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using static CwPipeline.Core.Inputs.Tickets.TicketColumns;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Finds the columns that could change the money. Exports name these in too many ways to list, so a word in the header decides.</summary>
internal static partial class MarkHeaders
{
    /// <summary>Null if the header gives no sign of that.</summary>
    public static Column? ColumnOf(string header) => HeaderText.Of(PercentSign().Replace(header, "pct")) switch
    {
        var text when DirectionHeader().IsMatch(text.Key) => Direction,
        _ when IsPaperwork(header) => null,
        var text when ValidHeader().IsMatch(text.Key) => Valid,
        var text when VoidHeader().IsMatch(text.FullKey) => VoidFlag,
        var text when PayableHeader().IsMatch(text.Key) => Payable,
        var text when DeductionHeader().IsMatch(text.FullKey) => IsMoney(header) || ReasonHeader().IsMatch(text.Key) ? Doubt : Deduction,
        var text when FinishedHeader().IsMatch(text.Key) => Finished,
        var text when StatusHeader().IsMatch(text.Key) => Status,
        var text when UnitHeader().IsMatch(text.Key) => Unit,
        var text when DoubtHeader().IsMatch(text.Key) || ShareHeader().IsMatch(text.FullKey) => Doubt,
        _ => null,
    };

    /// <summary>Whether it is about a ticket's paperwork, such as whether it was printed or invoiced.</summary>
    public static bool IsPaperwork(string header) => PaperworkHeader().IsMatch(InputText.Key(header));

    /// <summary>Whether it names a kind of something, which may be the kind of the weighing.</summary>
    public static bool IsKind(string header) => KindHeader().IsMatch(InputText.Key(header));

    public static bool IsReasonForDeduction(string header) =>
        InputText.Key(header) is var key && DeductionHeader().IsMatch(key) && ReasonHeader().IsMatch(key);

    private static bool IsMoney(string header) => MoneyWord().IsMatch(header) && WeightUnits.In(header) is null;

    [GeneratedRegex("[%％]")]
    private static partial Regex PercentSign();

    /// <summary>A percentage on a ticket is a share of its weight, unless it is a tax or says how full the truck was.</summary>
    [GeneratedRegex("^(?!.*(tax|vat|gst|税|full|fill|load|utili[sz]|capacity|载)).*(pct|percent(age)?)$")]
    private static partial Regex ShareHeader();

    [GeneratedRegex("payment|print|upload|sync|export|invoic|billingstatus|打印|上传|同步|付款|收款|支付|结算状态|开票")]
    private static partial Regex PaperworkHeader();

    [GeneratedRegex("type|kind|mode|operation|purpose|activity|类型|类别|业务|性质")]
    private static partial Regex KindHeader();

    [GeneratedRegex(
        "(?<!a)void|cancel|revers|delet|^(is)?del(flag)?$|invalid|annul|storn|^(is|load)?(reject(ed|ion)?|refused)(flag|reason|by|date)?$" +
        "|作废|取消|撤销|删除|红冲|冲销|冲红|无效|拒收(原因)?$")]
    private static partial Regex VoidHeader();

    [GeneratedRegex(
        "deduct|^ded(?!i)|dockage|^dock(pct|percent(age)?)$|shrink|adjustment|allowance|^less|(reject(ed)?|discount)(weight|wt|qty|tonnes|kg|t$)" +
        "|weightdiscount|(container|trailer|bin|skip|pallet|packaging|extra|additional)(tare|weight|wt)|扣|箱重|拒收[重量]")]
    private static partial Regex DeductionHeader();

    [GeneratedRegex(@"(?i)amount|price|fee|cost|charge|(?<![a-z])(rs|inr|usd|eur|gbp|cny|rmb)(?![a-z])|[\p{Sc}款费元]|金额|折扣")]
    private static partial Regex MoneyWord();

    [GeneratedRegex("reason|type|code|remark|note|description|原因|类型|说明")]
    private static partial Regex ReasonHeader();

    [GeneratedRegex(
        "direction|^(vehicle|load|ticket)?(inout|inorout|io|inboundoutbound|inwardoutward|importexport|movement|flow|dir)(type|flag)?$" +
        "|^(is)?(in|out)bound$|方向|流向|(进出|出入)(?!.*(时间|日期|号))|收发(类型|标志)?$")]
    private static partial Regex DirectionHeader();

    [GeneratedRegex(
        "^(is)?(valid|validity|active|billable|chargeable|payable|eligible|not(void(ed)?|cancel+ed))(flag)?$|^(是否)?(有效|未作废)(性|标[志识记])?$")]
    private static partial Regex ValidHeader();

    [GeneratedRegex("^(is)?(approved|approval|completed?|finished|confirmed|verified|accepted)(flag)?$|^(是否|已)?(完成|审核|确认)(标[志识记])?$")]
    private static partial Regex FinishedHeader();

    [GeneratedRegex("(status|状态|狀態)(?!.*(date|time|by|at|时间|日期)$)|^(ticket|record|weigh|transaction|load)?state$|(result|outcome|结果)$")]
    private static partial Regex StatusHeader();

    [GeneratedRegex(
        "^(net|gross|tare)?(weight|wt|mass|quantity|qty|measure(ment)?)?(units?|uom)(of(measure(ment)?|weight))?$|^(计量|重量|数量|[净毛皮]重)?单位$")]
    private static partial Regex UnitHeader();

    [GeneratedRegex(
        "^(billed|billable|billing|chargeable|charged|payable|paid|settled|settlement|adjusted|accepted|final|actual|corrected)(net)?" +
        "(net|weight|wt|mass|qty|quantity|tonnes|tons|tonnage)(kgs?|t)?$|^(net|weight|netweight|netwt)(after|less)|^net(payable|adjusted)" +
        "|^(实重|实收|实际|结算|计费|扣后)(净重|重量|数量|吨数|重|量)?(kg|吨)?$")]
    private static partial Regex PayableHeader();

    [GeneratedRegex(
        "moisture|contaminat|impurit|foreignmatter|penalty|^dry(weight|wt)|^(water|(weight)?loss)(content|weight|wt|kg|t|pct)?$|replaces|supersede" +
        "|^(is)?(test|(on)?hold|held|disputed?|duplicate|returned|refund(ed)?|excluded?)(ticket|flag)?$|含水|水分|杂质|含杂|损耗|亏吨|^是否(测试|退货|异常)")]
    private static partial Regex DoubtHeader();
}
