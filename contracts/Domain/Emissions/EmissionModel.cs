namespace CwPipeline.Domain.Emissions;

/// <summary>The comprehensive modal emissions model. The defaults are the paper's Table B1.</summary>
public sealed record EmissionModel
{
    /// <summary>ξ.</summary>
    public double FuelToAirRatio { get; set; } = 1;

    /// <summary>κ, in kJ/g.</summary>
    public double HeatingValue { get; set; } = 44;

    /// <summary>θ.</summary>
    public double GramsPerLitre { get; set; } = 737;

    /// <summary>k, in kJ per revolution and litre.</summary>
    public double EngineFriction { get; set; } = 0.2;

    /// <summary>N, in revolutions per second.</summary>
    public double EngineSpeed { get; set; } = 32;

    /// <summary>V, in litres.</summary>
    public double EngineDisplacement { get; set; } = 12.54;

    /// <summary>η.</summary>
    public double EngineEfficiency { get; set; } = 0.9;

    /// <summary>η_t.</summary>
    public double DrivetrainEfficiency { get; set; } = 0.4;

    /// <summary>τ, in m/s².</summary>
    public double Acceleration { get; set; }

    /// <summary>g, in m/s².</summary>
    public double Gravity { get; set; } = 9.81;

    /// <summary>δ, in degrees.</summary>
    public double RoadAngle { get; set; }

    /// <summary>f_a.</summary>
    public double DragCoefficient { get; set; } = 0.7;

    /// <summary>f_r.</summary>
    public double RollingResistance { get; set; } = 0.01;

    /// <summary>φ, in kg/m³.</summary>
    public double AirDensity { get; set; } = 1.2041;

    /// <summary>A, in m².</summary>
    public double FrontalArea { get; set; } = 8.9;

    /// <summary>Kilograms of CO₂ from a litre of diesel. Reported, never optimised.</summary>
    public double Co2PerLitre { get; set; } = 2.68;

    /// <summary>Equation 14: λ (kNV + Mγαu + βγu³) d / u.</summary>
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
