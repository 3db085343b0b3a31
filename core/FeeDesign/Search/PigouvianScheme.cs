using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// The scheme that comes nearest to making the carrier pay a price for its pollution (a Pigouvian tax): fees graded by each facility's
/// pollution, and a charge for the diesel of a kilometre. What the charge cannot take is offered to electric trucks as a bonus.
/// </summary>
internal sealed class PigouvianScheme(DesignProblem problem)
{
    /// <summary>A truck drives back about as far as it hauls.</summary>
    private const double KmPerLoadedKm = 2;

    private readonly double litresPerKm = problem.Days[0].Scenario.Fleets.Where(fleet => fleet.Power == Power.Diesel)
        .Select(fleet => problem.Settings.Emissions.DieselLitres(1, fleet.EmptyWeight + fleet.Payload / 2, problem.Settings.SpeedKmh))
        .DefaultIfEmpty().Average();

    /// <summary>The price at which the charge reaches its limit. Zero if there is no charge.</summary>
    public double HighestPrice => litresPerKm > 0 ? problem.Settings.MaxDieselCharge / litresPerKm : 0;

    public IEnumerable<double> At(double price)
    {
        var charge = Math.Min(price * litresPerKm, problem.Settings.MaxDieselCharge);
        return problem.Levers.All.Select(lever => lever.Kind switch
        {
            RateKind.Fee => price * lever.PollutionSaved,
            RateKind.Charge => -charge,
            _ => KmPerLoadedKm * (price * litresPerKm - charge),
        });
    }
}
