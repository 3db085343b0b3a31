namespace CwPipeline.Core.Settlement;

/// <summary>The sums on one line of a statement. A correction makes them negative.</summary>
/// <param name="Loads">The tickets paid.</param>
/// <param name="Fees">What carriers owe facilities.</param>
/// <param name="Rebates">What the government adds, so that facilities get the market fee.</param>
/// <param name="Charges">What carriers owe the government for <paramref name="DieselKm"/>.</param>
internal readonly record struct Amounts(int Loads, decimal Tonnes, decimal Fees, decimal Rebates, decimal Bonuses, decimal DieselKm, decimal Charges)
{
    /// <summary>The government's net cost. No other figure goes by this name.</summary>
    public decimal Subsidy => Rebates + Bonuses - Charges;

    public static Amounts operator +(Amounts a, Amounts b) => new(
        a.Loads + b.Loads, a.Tonnes + b.Tonnes, a.Fees + b.Fees, a.Rebates + b.Rebates, a.Bonuses + b.Bonuses, a.DieselKm + b.DieselKm,
        a.Charges + b.Charges);

    public static Amounts operator -(Amounts a, Amounts b) =>
        a + new Amounts(-b.Loads, -b.Tonnes, -b.Fees, -b.Rebates, -b.Bonuses, -b.DieselKm, -b.Charges);

    public static Amounts Sum(IEnumerable<Amounts> lines) => lines.Aggregate(default(Amounts), (sum, line) => sum + line);

    /// <summary>Half a cent is rounded away from zero, as on an invoice.</summary>
    public static decimal Cents(decimal money) => Math.Round(money, 2, MidpointRounding.AwayFromZero);
}
