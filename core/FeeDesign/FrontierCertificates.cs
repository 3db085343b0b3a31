using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// Gets the certificates that limit what any scheme could do: bounds on the carrier's profit if it paid a price for its pollution. Each is
/// tightest at the cut that its price would bring, so the prices are sought around the scheme's own cut.
/// </summary>
internal static class FrontierCertificates
{
    private const int Count = 3;

    /// <returns>For each day, a certificate at each price. The first price is <c>pollutionValue</c>, if that is set.</returns>
    public static async Task<List<List<PricedCertificate>>> For(DesignProblem problem, double pollution, DateTimeOffset? deadline)
    {
        var (cut, price) = (problem.Baseline.Pollution - pollution, problem.Settings.PollutionValue ?? 0.125 * problem.PollutionPriceScale);
        List<(double Price, CarrierResponse Response)> solved = [];
        while (solved.Count < Count && problem.Baseline.Pollution > 0 && (solved.Count == 0 || !TimeBudget.HasPassed(deadline)))
        {
            solved.Add((price, await problem.AskCertified(new double[problem.Levers.Count], new Goal(1, price), deadline)));

            // The cut grows about with the root of the price. A price near one already solved would add nothing.
            var ratio = cut / Math.Max(1e-9, problem.Baseline.Pollution - solved[^1].Response.Pollution);
            price = Math.Max(price, 1e-3 * problem.PollutionPriceScale) * Math.Pow(Math.Clamp(ratio, 0.25, 3), 1.5);
            price = solved.Exists(other => Math.Abs(other.Price - price) < 0.15 * price) ? solved.Min(other => other.Price) / 2 : price;
        }

        return
        [
            .. problem.Days.Select((_, day) =>
                solved.ConvertAll(each => new PricedCertificate(each.Price, each.Response.Answers[day].CertificateId!))),
        ];
    }
}
