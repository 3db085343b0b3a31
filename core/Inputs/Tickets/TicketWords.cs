using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Settlement;
using static CwPipeline.Core.Inputs.Tickets.TicketColumns;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>
/// Reads what a row says about its ticket in words. In a column for a status or a direction, a word that is not known stops the ticket. Any
/// other column is searched for words that cancel or question it.
/// </summary>
internal sealed partial class TicketWords(TicketLayout layout)
{
    private const int MaxRemembered = 10_000;

    private static readonly HashSet<string> Yes = Words("y yes true t 1 x on 是 对 有效 valid active"), No = Words("n no false f 0 off none nil 否 无");

    private static readonly HashSet<string> Sound = Words(
        "ok okay valid normal good active complete completed closed final finalized finalised finished done posted approved accepted confirmed " +
        "verified weighed weighedout checkedout printed paid invoiced billed settled processed success successful 正常 有效 完成 已完成 完毕 称重完成 " +
        "过磅完成 已过磅 已称重 已回皮 已出场 已出厂 已审核 审核通过 通过 已确认 已结算 未结算 已打印 已签收 已收货 已入库 合格 成功 未作废");

    private static readonly HashSet<string> Pending = Words(
        "open pending incomplete unfinished inprogress inyard onsite waiting draft new firstweigh firstweight 未完成 进行中 称重中 待称重 未回皮 " +
        "待回皮 待过皮 在场 待审核 未审核 草稿");

    private static readonly HashSet<string> Voided = Words(
        "void voided cancel cancelled canceled cancellation deleted reversed reversal annulled invalid rejected refused storno 作废 已作废 废票 废单 " +
        "取消 已取消 撤销 已撤销 删除 已删除 红冲 已红冲 冲红 冲销 已冲销 无效 拒收 已拒收");

    private static readonly HashSet<string> Inbound = Words(
        "in i inbound incoming inward inwards import receipt receive received receiving intake purchase 进 入 进场 进厂 进站 入场 入厂 入库 进货 " +
        "进料 收 收货 收料 采购 卸货");

    private static readonly HashSet<string> Outbound = Words(
        "out outbound outgoing outward outwards 出 出场 出厂 出站 出库 出货 出料 发货 发料 外运 销售");

    /// <summary>These mean outbound only where the column is known to be a direction.</summary>
    private static readonly HashSet<string> AlsoOutbound = Words("o export dispatch despatch shipped sale sales 发");

    private readonly TicketCell[] cells = Array.FindAll(layout.Cells, cell =>
        cell.Column is null || new[] { Number, From, Material, Status, VoidFlag, Valid, Finished, Direction, Doubt }.Contains(cell.Column));

    // A column has few distinct words, unless it is a number or a remark.
    private readonly Dictionary<(int Index, string Text), Hold?> meanings = [];

    public IEnumerable<Hold> FlawsIn(Row row)
    {
        foreach (var cell in cells)
        {
            if (row.Cell(cell.Index) is { } text && MeaningOf(cell, text) is { } flaw)
            {
                yield return flaw;
            }
        }
    }

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    private static HoldReason? Reason(TicketCell cell, string text, string word) => cell.Column switch
    {
        _ when cell.SoundWord is { } sound && word == InputText.Key(sound) => null,
        _ when Voided.Contains(word) => HoldReason.Cancelled,
        var fact when fact == From || fact == Material => null,
        var flag when flag == VoidFlag => Yes.Contains(word) && !Sound.Contains(word) ? HoldReason.Cancelled : IsNothing(word) ? null : HoldReason.Unclear,
        var flag when flag == Valid => No.Contains(word) ? HoldReason.Cancelled : IsSound(word) ? null : HoldReason.Unclear,
        var flag when flag == Finished => No.Contains(word) ? HoldReason.Incomplete : IsSound(word) ? null : HoldReason.Unclear,
        var status when status == Status => Pending.Contains(word) ? HoldReason.Incomplete : Sound.Contains(word) ? null : HoldReason.Unclear,
        _ when Outbound.Contains(word) => HoldReason.WrongRoute,
        var way when way == Direction => AlsoOutbound.Contains(word) ? HoldReason.WrongRoute : Inbound.Contains(word) ? null : HoldReason.Unclear,
        var doubt when doubt == Doubt => IsNothing(word) ? null : HoldReason.Unclear,
        _ => Misgiving().IsMatch(text) ? HoldReason.Unclear : null,
    };

    private static bool IsSound(string word) => Yes.Contains(word) || Sound.Contains(word);

    private static bool IsNothing(string word) => No.Contains(word) || Sound.Contains(word) || word.All(digit => digit == '0');

    [GeneratedRegex(
        @"(?i)(?<![a-z])(void(ed)?|cancel+(ed)?|revers(ed|al)|rejected|refused|deduct(ed|ion)?|duplicate|outbound|do not (pay|bill))(?![a-z])" +
        "|(?<!未)作[废廢]|红冲|冲销|撤销|取消|拒收|退货|扣[重杂水除 0-9]")]
    private static partial Regex Misgiving();

    private Hold? MeaningOf(TicketCell cell, string text)
    {
        if (meanings.TryGetValue((cell.Index, text), out var known))
        {
            return known;
        }

        // A tick has no letters, and says yes.
        var word = InputText.Key(text) is { Length: > 0 } key ? key : "yes";
        var flaw = InputText.IsNoValue(text) || Reason(cell, text, word) is not { } reason ? null : new Hold(reason, Detail(reason, cell, text));
        return meanings.Count < MaxRemembered ? meanings[(cell.Index, text)] = flaw : flaw;
    }

    private static string Detail(HoldReason reason, TicketCell cell, string text)
    {
        var (header, says) = (InputText.Quote(cell.Header), InputText.Quote(text));
        return reason switch
        {
            HoldReason.Cancelled => $"The weighbridge has cancelled it: {header} is {says}.",
            HoldReason.Incomplete => $"The weighbridge has not finished it: {header} is {says}.",
            HoldReason.WrongRoute => $"The load left the site: {header} is {says}.",
            _ => $"Its {header} is {says}, which may change what it earns. Rule on it, or map that column and send the file again.",
        };
    }
}
