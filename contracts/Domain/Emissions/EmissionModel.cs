namespace CwPipeline.Domain.Emissions;

/// <summary>
/// The comprehensive modal emissions model (CMEM), which gives a diesel truck's fuel use from its weight, speed and distance. The symbols
/// and defaults are those of Table B1 in the paper (arXiv 2504.10955).
/// </summary>
public sealed record EmissionModel
{
    /// <summary>The fuel-to-air mass ratio ξ.</summary>
    public double FuelToAirRatio { get; set; } = 1;

    /// <summary>The heating value of diesel κ, in kJ/g.</summary>
    public double HeatingValue { get; set; } = 44;

    /// <summary>The fuel's density θ, in grams per litre.</summary>
    public double GramsPerLitre { get; set; } = 737;

    /// <summary>The engine friction factor k, in kJ per revolution and litre of displacement.</summary>
    public double EngineFriction { get; set; } = 0.2;

    /// <summary>The engine speed N, in revolutions per second.</summary>
    public double EngineSpeed { get; set; } = 32;

    /// <summary>The engine displacement V, in litres.</summary>
    public double EngineDisplacement { get; set; } = 12.54;

    /// <summary>The engine's efficiency η, from 0 to 1.</summary>
    public double EngineEfficiency { get; set; } = 0.9;

    /// <summary>The drivetrain's efficiency η_t, from 0 to 1.</summary>
    public double DrivetrainEfficiency { get; set; } = 0.4;

    /// <summary>The truck's acceleration τ, in m/s².</summary>
    public double Acceleration { get; set; }

    /// <summary>The gravitational acceleration g, in m/s².</summary>
    public double Gravity { get; set; } = 9.81;

    /// <summary>The road's slope δ, in degrees.</summary>
    public double RoadAngle { get; set; }

    /// <summary>The coefficient of aerodynamic drag f_a.</summary>
    public double DragCoefficient { get; set; } = 0.7;

    /// <summary>The coefficient of rolling resistance f_r.</summary>
    public double RollingResistance { get; set; } = 0.01;

    /// <summary>The air density φ, in kg/m³.</summary>
    public double AirDensity { get; set; } = 1.2041;

    /// <summary>The truck's frontal area A, in m².</summary>
    public double FrontalArea { get; set; } = 8.9;

    /// <summary>Kilograms of CO₂ from a litre of diesel. Reported, never optimised.</summary>
    public double Co2PerLitre { get; set; } = 2.68;

    /// <summary>
    /// The litres burnt on one drive, by the paper's equation 14: λ (kNV + Mγαu + βγu³) d / u, for mass M, speed u and distance d.
    /// </summary>
    /// <param name="grossTonnes">The weight of the truck and its load.</param>
    public double DieselLitres(double km, double grossTonnes, double speedKmh)
    {
        var (metres, kilograms, speed) = (km * 1000, grossTonnes * 1000, speedKmh / 3.6);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(RoadAngle));
        var lambda = FuelToAirRatio / (HeatingValue * GramsPerLitre);
        var gamma = 1 / (1000 * DrivetrainEfficiency * EngineEfficiency);
        var alpha = Acceleration + Gravity * (sin + RollingResistance * cos);
        var beta = 0.5 * DragCoefficient * AirDensity * FrontalArea;

        var kilowatts = EngineFriction * EngineSpeed * EngineDisplacement
            + kilograms * gamma * alpha * speed
            + beta * gamma * speed * speed * speed;
        return lambda * kilowatts * metres / speed;
    }
}
