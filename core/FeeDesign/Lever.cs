using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// One of the government's decision variables, as a rate of subsidy: a discount on the market fee per tonne, a bonus per km, or minus a
/// charge per km. A plan's subsidy is then Σ rate × usage, and its profit is that plus its profit at the market fee.
/// </summary>
/// <param name="Figures">What it sets in a scheme: one, or several that <c>ratesVaryBy</c> or interchangeable fleets tie together.</param>
internal sealed record Lever(IReadOnlyList<LeverFigure> Figures)
{
    public RateKind Kind { get; } = Figures[0].Key.Kind;

    public double MinRate { get; } = Figures.Max(figure => figure.MinRate);

    public double MaxRate { get; } = Figures.Min(figure => figure.MaxRate);

    /// <summary>How much less a tonne pollutes at its facility than at the dirtiest.</summary>
    public double PollutionSaved { get; } = Figures.Average(figure => figure.PollutionSaved);

    public double Span => MaxRate - MinRate;

    public bool IsElectric => Figures.All(figure => figure.Fleet.Power == Power.Electric);

    /// <summary>Rounds a rate so that the published figure is a multiple of the step, and clamps it. A zero rate stays zero.</summary>
    public double Round(double rate, double step)
    {
        var market = Figures[0].AtMarket;
        var figure = Math.Round(Math.Round((market - rate) * (1 / step)) * step, 9);
        return Math.Clamp(Math.Abs(rate) < 1e-9 ? 0 : market - figure, MinRate, MaxRate);
    }
}

/// <summary>One fee, bonus or charge that fee design may set, with the rates that keep it within its range.</summary>
internal sealed record LeverFigure(RateKey Key, Fleet Fleet, double AtMarket, double MinRate, double MaxRate, double PollutionSaved = 0)
{
    public double At(double rate) => Math.Round(Key.Kind == RateKind.Bonus ? rate : AtMarket - rate, 9) + 0.0;

    public double RateFor(double figure) => Key.Kind == RateKind.Bonus ? figure : AtMarket - figure;

    /// <summary>Figures in one group have the same rate in a scheme that varies only by these dimensions.</summary>
    public (RateKind, string?, string?, Power?, string?, string?) Group(IReadOnlyCollection<RateDimension> dimensions) => (
        Key.Kind,
        dimensions.Contains(RateDimension.Facility) ? Key.Facility : null,
        dimensions.Contains(RateDimension.Material) ? Key.Material : null,
        dimensions.Contains(RateDimension.Power) ? Fleet.Power : null,
        dimensions.Contains(RateDimension.Carrier) ? Fleet.Carrier : null,
        dimensions.Contains(RateDimension.Fleet) ? Fleet.Id : null);
}
