using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Prices the postings of a ruling or a repricing again, and adds them up.</summary>
internal static class LedgerActCheck
{
    public static async Task<List<string>> Faults(AuditEntry entry, LedgerAct act, IDocumentSource documents)
    {
        List<string> faults = entry.RunId == $"{LedgerAct.KeyFor(act.FirstPosting)}" ? [] : [$"its row is not that of posting {act.FirstPosting}"];
        var whole = default(Amounts);
        await foreach (var (posting, wrongPrices) in PostingCheck.Each(act.Postings, documents))
        {
            faults.AddRange(wrongPrices);
            whole += posting.Change();
        }

        return whole == act.Change ? faults : [.. faults, $"its totals differ from the sum of its tickets, whose subsidy is {whole.Subsidy:N2}"];
    }
}
