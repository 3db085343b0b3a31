using CwPipeline.Platform.Audit;

namespace CwPipeline.Reporting.Audit;

/// <summary>Verifies the audit log's hash chain: no row is missing or altered, and each links to the one before.</summary>
internal static class ChainCheck
{
    public static string Head(IReadOnlyList<AuditEntry> chain) => chain is [.., var last] ? last.Hash : AuditEntry.Origin;

    /// <param name="savedHead">
    /// The last row's hash at some earlier time, saved outside the store. Only this can reveal that the chain has since been rewritten or
    /// truncated.
    /// </param>
    public static IEnumerable<string> Faults(IReadOnlyList<AuditEntry> chain, string? savedHead)
    {
        var (previousNumber, previousHash) = (0L, AuditEntry.Origin);
        foreach (var entry in chain)
        {
            if (entry.Number > previousNumber + 1)
            {
                yield return entry.Number == previousNumber + 2
                    ? $"audit row {previousNumber + 1} is missing"
                    : $"audit rows {previousNumber + 1} to {entry.Number - 1} are missing";
            }

            if (entry.Hash != entry.ComputeHash())
            {
                yield return $"audit row {entry.Number} has been changed";
            }
            else if (entry.Number <= previousNumber + 1 && (entry.Number != previousNumber + 1 || entry.Previous != previousHash))
            {
                yield return $"audit row {entry.Number} does not follow from audit row {previousNumber}";
            }

            (previousNumber, previousHash) = (entry.Number, entry.Hash);
        }

        if (savedHead is not null && savedHead != AuditEntry.Origin && chain.All(entry => entry.Hash != savedHead))
        {
            yield return $"the head {savedHead} is not in the chain, which has been rewritten or cut back, or is another store's";
        }
    }
}
