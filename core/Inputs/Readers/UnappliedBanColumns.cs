using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Refuses whatever a bans table says beyond its known columns. Passing over "over 12 t" would stop trucks that may drive.</summary>
internal static partial class UnappliedBanColumns
{
    private static readonly Column Remark = new(
        "note",
        "notes remark remarks comment comments memo reason source description reference ref notice link url name title id no issuedby authority " +
        "备注 注 附注 说明 原因 限行原因 禁行原因 事由 来源 依据 文号 通告 公告 链接 名称 序号 编号 发布单位 发布机关");

    /// <summary>Names each such column once, at the first row that has a value in it.</summary>
    public static void Refuse(Table table, IReadOnlyList<Row> rows)
    {
        foreach (var (index, name) in table.Header.Line.Cells.Index())
        {
            var field = table.Header.Fields.FirstOrDefault(field => field.Index == index);
            if ((field is null ? IsRemark(name) : IsFullyRead(name, field.Column))
                || rows.FirstOrDefault(row => !InputText.IsNoValue(row.Cell(index) ?? "")) is not { } row)
            {
                continue;
            }

            var (column, value) = (InputText.Quote(name), InputText.Quote(row.Cell(index)!));
            row.Reject(
                ProblemCode.UnappliedColumn,
                field is not null ? $"the column {column} has words in brackets, which could narrow the ban and cannot be applied"
                : name.Length == 0 ? $"column {index + 1} has no header and holds {value}, which could narrow the ban and cannot be applied"
                : $"the column {column} holds {value}, which could narrow the ban and cannot be applied");
        }
    }

    private static bool IsRemark(string name) => name == "#" || Remark.Match(HeaderText.Of(name)) is not null;

    /// <summary>Brackets may give a format, a translation or a time zone, which has its own warning. "Hours (weekdays)" says more.</summary>
    private static bool IsFullyRead(string name, Column column)
    {
        var header = HeaderText.Of(name);
        return ZoneText.Find(name) is not null || ZoneText.FindAbbreviation(name) is not null
            || header.MoreBracketed.Prepend(header.Bracketed).All(words => Harmless().IsMatch(words) || IsName(words) || IsName(header.Key + words));

        bool IsName(string words) => column.Match(HeaderText.Of(words)) is not null;
    }

    [GeneratedRegex("^([ymdhs年月日时分]*|24h|local(time)?|optional|required|inclusive|[必选]填|可选|含|含当[日天])$")]
    private static partial Regex Harmless();
}
