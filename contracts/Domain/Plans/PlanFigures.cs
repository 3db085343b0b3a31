namespace CwPipeline.Domain.Plans;

/// <summary>What a plan earns, costs and emits under a scheme.</summary>
public sealed record PlanFigures
{
    public double Revenue { get; init; }

    public double Bonuses { get; init; }

    public double FixedCost { get; init; }

    public double DrivingCost { get; init; }

    public double Fees { get; init; }

    /// <summary>The fees that the government forgoes, plus the bonuses that it pays.</summary>
    public double Subsidy { get; init; }

    public double DieselLitres { get; init; }

    public double TreatmentPollution { get; init; }

    public double TonnesHauled { get; init; }

    public double TonnesTreated { get; init; }

    /// <summary>Trucks used, by fleet.</summary>
    public required IReadOnlyDictionary<string, int> Trucks { get; init; }

    public double Profit => Revenue + Bonuses - FixedCost - DrivingCost - Fees;

    public double Pollution => DieselLitres + TreatmentPollution;
}
