using CwPipeline.Platform.Audit;

namespace CwPipeline.Reporting.Audit;

internal static class ChainCheck
{
    public static string Head(IReadOnlyList<AuditEntry> chain) => chain is [.., var last] ? last.Hash : AuditEntry.Origin;

    /// <param name="keptHead">A head that was printed earlier. It alone shows that the chain was not rewritten or cut back since.</param>
    public static IEnumerable<string> Faults(IReadOnlyList<AuditEntry> chain, string? keptHead)
    {
        var (number, hash) = (0L, AuditEntry.Origin);
        foreach (var entry in chain)
        {
            if (entry.Number > number + 1)
            {
                yield return entry.Number == number + 2
                    ? $"audit row {number + 1} is missing"
                    : $"audit rows {number + 1} to {entry.Number - 1} are missing";
            }

            if (entry.Hash != entry.TrueHash())
            {
                yield return $"audit row {entry.Number} has been changed";
            }
            else if (entry.Number <= number + 1 && (entry.Number != number + 1 || entry.Previous != hash))
            {
                yield return $"audit row {entry.Number} does not follow from audit row {number}";
            }

            (number, hash) = (entry.Number, entry.Hash);
        }

        if (keptHead is not null && keptHead != AuditEntry.Origin && chain.All(entry => entry.Hash != keptHead))
        {
            yield return $"the head {keptHead} is not in the chain, which has been rewritten or cut back, or is another store's";
        }
    }
}
