namespace CwPipeline.Domain.Plans;

/// <summary>What a plan earns, costs and emits under a scheme. Money is in the scenario's currency.</summary>
public sealed record PlanFigures
{
    /// <summary>The tonnes hauled times the haul price.</summary>
    public double Revenue { get; init; }

    /// <summary>The haul bonuses that the carrier receives.</summary>
    public double Bonuses { get; init; }

    public double FixedCost { get; init; }

    /// <summary>By the hour and by the kilometre.</summary>
    public double DrivingCost { get; init; }

    /// <summary>The treatment fees that the carrier pays.</summary>
    public double Fees { get; init; }

    /// <summary>The charges on diesel kilometres that the carrier pays.</summary>
    public double Charges { get; init; }

    /// <summary>The fees that the government forgoes, plus the bonuses that it pays, less the charges that it collects.</summary>
    public double Subsidy { get; init; }

    public double DieselLitres { get; init; }

    /// <summary>The tonnes delivered to each facility times its pollution per tonne, summed.</summary>
    public double TreatmentPollution { get; init; }

    /// <summary>The electricity that the trucks use.</summary>
    public double Kwh { get; init; }

    /// <summary>The pollution from generating that electricity.</summary>
    public double GridPollution { get; init; }

    public double TonnesHauled { get; init; }

    /// <summary>The tonnes delivered to facilities.</summary>
    public double TonnesTreated { get; init; }

    /// <summary>Trucks used, by fleet.</summary>
    public required IReadOnlyDictionary<string, int> Trucks { get; init; }

    /// <summary>Each carrier's share, by its name, with an empty name for fleets that have none. Empty if no fleet names a carrier.</summary>
    public IReadOnlyDictionary<string, PlanFigures> Carriers { get; init; } = new Dictionary<string, PlanFigures>();

    public double Profit => Revenue + Bonuses - FixedCost - DrivingCost - Fees - Charges;

    /// <summary>What fee design minimises: litres of diesel, plus the pollution of treatment and of the grid on the same scale.</summary>
    public double Pollution => DieselLitres + TreatmentPollution + GridPollution;
}
