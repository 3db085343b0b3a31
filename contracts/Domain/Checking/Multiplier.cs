namespace CwPipeline.Domain.Checking;

/// <summary>Keeps a certificate's prices from proving a false bound through floating-point arithmetic.</summary>
internal static class Multiplier
{
    private const double Largest = 1e30;

    // Sums below this size are rounded by far less than the checker's tolerance.
    private const double HarmlessSize = 1e8;

    // The relative error of some 50,000 additions of doubles, each rounded the same way.
    private const double RelativeError = 1e-11;

    /// <summary>Any price gives a valid bound, so one that is not a number, or that could overflow, is replaced by zero.</summary>
    public static double OrZero(double price) => Math.Abs(price) <= Largest ? price : 0;

    /// <summary>What to add to a bound whose terms are this large in all. Huge terms that cancel would otherwise swallow the profit.</summary>
    public static double RoundingAllowance(double sizeOfTerms) => RelativeError * Math.Max(0, sizeOfTerms - HarmlessSize);
}
