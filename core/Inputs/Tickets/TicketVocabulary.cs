using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>The words in which weighbridges say what became of a ticket, in the form of <see cref="WordOf"/>.</summary>
internal static partial class TicketVocabulary
{
    public static readonly HashSet<string> Yes = Words("y yes true t 1 on 是 对 √ ✓ ✔ ☑ ✅"), No = Words("n no false f 0 off none nil 否 无");

    /// <summary>A cross marks a box, or else denies it. Databases write yes as -1, and so do some programs a failure.</summary>
    public static readonly HashSet<string> Marked = Words("x × ✗ ✘ * -1");

    /// <summary>These say that nothing is wrong, even under a header such as "Void".</summary>
    public static readonly HashSet<string> Normal = Words("ok okay valid normal good active notvoid notvoided notcancelled 正常 有效 未作废 未删除");

    public static readonly HashSet<string> Done = Words(
        "complete completed closed final finalized finalised finished done posted approved accepted confirmed verified pass passed weighed " +
        "weighedout checkedout tipped unloaded delivered received printed paid invoiced billed settled processed success successful stable 完成 " +
        "已完成 完毕 已完结 已结束 称重完成 过磅完成 已过磅 已称重 已回皮 已过皮 已卸货 已出场 已出厂 已审核 审核通过 通过 已确认 已结算 未结算 " +
        "已打印 已签收 已收货 已入库 合格 成功");

    /// <summary>These mean an unfinished ticket only where the column is known to be a status.</summary>
    public static readonly HashSet<string> AlsoPending = Words("open inyard onsite waiting new firstweigh firstweight 在场");

    public static readonly HashSet<string> Pending = Words(
        "pending incomplete unfinished inprogress draft unapproved 未完成 进行中 称重中 待称重 未回皮 待回皮 待过皮 待审核 未审核 草稿");

    public static readonly HashSet<string> Voided = Words(
        "void voided cancel cancelled canceled cancellation deleted reversed reversal annulled invalid rejected refused storno 作废 已作废 废票 " +
        "废单 取消 已取消 撤销 已撤销 删除 已删除 红冲 已红冲 冲红 冲销 已冲销 无效 拒收 已拒收");

    /// <summary>Those that may name a row which takes back another, and not only the row that is taken back.</summary>
    public static readonly HashSet<string> Reversing = Words("reversal cancellation storno 红冲 冲红 冲销");

    public static readonly HashSet<string> Inbound = Words(
        "in i inbound incoming inward inwards import receipt receive received receiving intake purchase 进 入 进场 进厂 进站 入场 入厂 入库 进货 " +
        "进料 收 收货 收料 采购 卸货");

    public static readonly HashSet<string> Outbound = Words(
        "out outbound outgoing outward outwards 出 出场 出厂 出站 出库 出货 出料 发货 发料 外运 销售");

    /// <summary>These mean outbound only where the column is known to be a direction.</summary>
    public static readonly HashSet<string> AlsoOutbound = Words("o export dispatch despatch shipped shipment shipping sale sales 发");

    /// <summary>Kinds of weighing that may deliver nothing.</summary>
    public static readonly HashSet<string> OtherKinds = Words(
        "export dispatch despatch shipped shipment shipping sale sales credit creditnote refund return correction adjustment weighonly tareonly " +
        "调拨 倒运 内转 退料 退库");

    /// <summary>Units that change what a weight means, wherever they stand.</summary>
    public static readonly HashSet<string> OtherUnits = Words("lb lbs pounds shortton shorttons 磅 斤");

    /// <summary>The text as it is looked up. A code keeps its sign, and a tick stays a tick.</summary>
    public static string WordOf(string text) =>
        double.TryParse(InputText.Normalize(text).TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var code)
            ? (code + 0).ToString(CultureInfo.InvariantCulture)
            : InputText.Key(text) is { Length: > 0 } key ? key : text.TrimEnd('\uFE0F');

    /// <summary>Whether a word stands where a figure of 0 might.</summary>
    public static bool IsNone(string text) => char.IsLetter(text[0]) && No.Contains(InputText.Key(text));

    /// <summary>Whether a remark questions its ticket.</summary>
    public static bool IsMisgiving(string text) => Misgiving().IsMatch(text);

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    [GeneratedRegex(
        "(?i)(?<![a-z]|no[nt]?[ -])(void(ed)?|cancel+(ed)?|revers(ed|al)|rejected|refused|deduct(ed|ion)?|duplicate|outbound|disputed?|on hold" +
        "|(not|non|don['’]?t)[ -]((pay|bill|charge)(able)?|to be (paid|billed|charged)|tipped|unloaded|accepted|valid)|turned away|contaminated" +
        "|(wrong|incorrect) (weight|tare|truck|vehicle)|in error|less [0-9]+|calibration|^test$|test (weigh(ing)?|ticket|load))(?![a-z])" +
        "|(?<![无不未])(作[废廢]|扣[重杂水除 0-9])|红冲|冲销|撤销|取消|拒收|退[货回]|不予?(结算|计费|计量|付款)|未卸|重复|误[录操]|测试|[试校]磅")]
    private static partial Regex Misgiving();
}
