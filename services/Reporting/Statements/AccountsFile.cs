using CwPipeline.Core.Csv;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.Reporting.Statements;

/// <summary>The table for the accounts office: a row for each payment that some statements call for.</summary>
internal static class AccountsFile
{
    private const string Header =
        "period,from,until,status,payer_kind,payer,payee_kind,payee,amount,currency,due,paid,outstanding,rebates,bonuses,charges,fees";

    /// <summary>The city's own rows come first. Only theirs have payments, since fees pass between carriers and facilities.</summary>
    public static NamedFile Of(IReadOnlyList<Statement> statements) => CsvFile.Of(
        "accounts.csv", Header,
        statements.Select(WithCity).Concat(statements.Where(statement => statement.IsCarriers).SelectMany(
            statement => statement.Fees(), (statement, debt) => Row(statement, debt, null, null, 0, 0, 0, debt.Amount))),
        row => row);

    private static object?[] WithCity(Statement statement)
    {
        var (debt, total, outstanding) = (Debt.Of(null, statement.Party, statement.FromCity), statement.Total, statement.Balance?.Outstanding);
        var left = outstanding is null ? (decimal?)null : Math.Abs(outstanding.Value);
        return statement.IsCarriers
            ? Row(statement, debt, debt.Amount - left, left, 0, total.Bonuses, total.Charges, 0)
            : Row(statement, debt, debt.Amount - left, left, total.Rebates, 0, 0, 0);
    }

    private static object?[] Row(Statement statement, Debt debt, params decimal?[] sums) =>
    [
        statement.Closing?.Number, statement.Dates.From, statement.Dates.Until, statement.IsFinal ? "final" : "provisional", KindOf(debt.Payer),
        debt.Payer?.Name, KindOf(debt.Payee), debt.Payee?.Name, SettlementFiles.Cents(debt.Amount), statement.Settings.Currency,
        statement.Balance?.DueOn, .. sums.Select(sum => (object?)(sum is null ? null : SettlementFiles.Cents(sum.Value))),
    ];

    private static string KindOf(Party? party) => party is null ? "city" : Codes.Of(party.Kind);
}
