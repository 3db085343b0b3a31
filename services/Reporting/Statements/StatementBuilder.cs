using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Statements;

internal sealed class StatementBuilder(LedgerQueries queries, PaymentService payments, DocumentStore store)
{
    /// <summary>One for each carrier and facility that has anything booked on these dates.</summary>
    public async Task<List<Statement>> For(LedgerIndex index, DateRange dates)
    {
        if (await queries.Lines(index, dates) is not [.., var last] lines)
        {
            return [];
        }

        var day = await store.Get<Scenario>(last.Posting.Terms.ScenarioId);
        var closing = index.ClosingOf(dates) is { } found ? await store.Get<Closing>(found.Id) : null;
        var balances = closing is null ? [] : (await payments.Balances()).FindAll(balance => balance.Period == closing.Number);
        return
        [
            .. lines.SelectMany(line => line.Parties, (line, party) => (Party: party, Line: line)).GroupBy(each => each.Party, each => each.Line)
                .OrderBy(own => own.Key.Kind).ThenBy(own => own.Key.Name, StringComparer.Ordinal)
                .Select(own => new Statement(
                    own.Key, day.Sites.FirstOrDefault(site => own.Key.Kind == PartyKind.Facility && site.Id == own.Key.Name)?.Name, dates, [.. own],
                    day.Settings, closing, dates.Until < index.FirstOpenDate)
                {
                    Balance = balances.Find(balance => balance.Party == own.Key),
                }),
        ];
    }
}
