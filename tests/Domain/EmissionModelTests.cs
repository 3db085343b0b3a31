using CwPipeline.Domain.Emissions;

namespace CwPipeline.Tests.Domain;

/// <summary>
/// Worked by hand from Table B1. A litre holds 44 × 737 = 32,428 kJ, the engine takes 0.2 × 32 × 12.54 = 80.256 kW,
/// and traction is divided by 1,000 × 0.4 × 0.9 = 360.
/// </summary>
public class EmissionModelTests
{
    [Theory]
    // 8.333 m/s for 1,200 s. Rolling: 15,500 × 0.0981 × 8.333 / 360 = 35.198 kW. Drag: 3.7508 × 578.70 / 360 = 6.029 kW.
    [InlineData(10, 15.5, 30, (80.256 + 35.198 + 6.029) * 1200 / 32428)]
    // The same with 15 t aboard. Rolling: 69.260 kW.
    [InlineData(10, 30.5, 30, (80.256 + 69.260 + 6.029) * 1200 / 32428)]
    // 20 m/s for 50 s. Rolling: 36,000 × 0.0981 × 20 / 360 = 196.2 kW. Drag: 3.7508 × 8,000 / 360 = 83.351 kW.
    [InlineData(1, 36, 72, (80.256 + 196.2 + 83.351) * 50 / 32428)]
    [InlineData(0, 30, 30, 0)]
    public void Litres_match_values_worked_by_hand(double km, double tonnes, double speedKmh, double litres) =>
        Assert.Equal(litres, new EmissionModel().DieselLitres(km, tonnes, speedKmh), 1e-4);

    [Fact]
    public void A_slope_adds_the_work_against_gravity()
    {
        // Lifting 10 t by 500 m takes 49,050 kJ at the wheels.
        var flat = new EmissionModel { RollingResistance = 0 };

        var extra = (flat with { RoadAngle = 30 }).DieselLitres(1, 10, 30) - flat.DieselLitres(1, 10, 30);

        Assert.Equal(49_050 / 0.36 / 32_428, extra, 1e-9);
    }
}
