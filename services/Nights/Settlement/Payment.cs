using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Settlement;

/// <summary>Cash that has passed between the city and one party for a closed period, as the audit trail records it.</summary>
/// <param name="Number">From 1, with no gaps.</param>
/// <param name="FromCity">Negative if the party paid the city.</param>
/// <param name="Reference">The bank's or the office's own. For a withdrawal, its reason.</param>
internal sealed record Payment(int Number, int Period, Party Party, decimal FromCity, DateOnly PaidOn, string Reference, string By)
{
    /// <summary>The payment that this takes back, since it was recorded by mistake.</summary>
    public int? Withdraws { get; init; }

    /// <summary>What the audit trail has in place of a run's id.</summary>
    public static Guid KeyFor(int number) => NameBasedId.Of($"payment/{number}");

    /// <summary>Those that are not withdrawals, and have not been withdrawn.</summary>
    public static List<Payment> Standing(IReadOnlyList<Payment> all) =>
        [.. all.Where(payment => payment.Withdraws is null).ExceptBy(all.Select(payment => payment.Withdraws), payment => payment.Number)];
}

/// <summary>What the city and one party owe each other for a closed period. A sum is negative if the party owes it.</summary>
/// <param name="Payments">Those that stand.</param>
internal sealed record Balance(int Period, Party Party, decimal FromCity, DateOnly DueOn, IReadOnlyList<Payment> Payments)
{
    public decimal Outstanding => FromCity - Payments.Sum(payment => payment.FromCity);
}
