using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Adds a closed period up again from its tickets. It needs only the period's own documents, so an exported file can be checked.</summary>
internal static class ClosingCheck
{
    public static async Task<List<string>> Faults(AuditEntry entry, Closing closing, IDocumentSource documents)
    {
        List<string> faults = entry.RunId == $"{Closing.KeyFor(closing.Number)}" ? [] : [$"its row is not that of period {closing.Number}"];
        var (totals, whole) = (new Dictionary<Party, Amounts>(), default(Amounts));
        await foreach (var (posting, wrongPrices) in PostingCheck.Each(closing.Postings, documents))
        {
            faults.AddRange(wrongPrices);
            if (posting.BookedOn < closing.From || posting.BookedOn > closing.Until)
            {
                faults.Add($"posting {posting.Number} is booked on {posting.BookedOn:O}, outside the period");
            }

            foreach (var line in await LedgerLine.Of(posting, documents))
            {
                whole += line.Change;
                line.Parties.ToList().ForEach(party => totals[party] = totals.GetValueOrDefault(party) + line.Change);
            }
        }

        var recorded = closing.Parties.ToLookup(total => total.Party, total => total.Amounts);
        faults.AddRange(totals.Keys.Union(recorded.Select(total => total.Key))
            .Where(party => Amounts.Sum(recorded[party]) != totals.GetValueOrDefault(party))
            .Select(party => $"the totals of '{party.Name}' differ from the sum of its tickets"));
        return whole == closing.Total
            ? faults
            : [.. faults, $"its totals differ from the sum of its tickets, whose subsidy is {whole.Subsidy:N2}"];
    }
}
