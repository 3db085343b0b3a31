using CwPipeline.Domain.Plans;

namespace CwPipeline.Reporting.Views;

/// <summary>One carrier's part of a plan.</summary>
/// <param name="Carrier">Empty for the fleets that name none.</param>
internal sealed record CarrierShare(string Carrier, int Trucks, double HauledTonnes, double Pollution, double Fees, double Subsidy, double Profit)
{
    /// <summary>In order of name. Empty if no fleet names a carrier.</summary>
    public static List<CarrierShare> Of(PlanFigures figures) =>
    [
        .. figures.Carriers.OrderBy(carrier => carrier.Key, StringComparer.Ordinal).Select(carrier => new CarrierShare(
            carrier.Key, carrier.Value.Trucks.Values.Sum(), carrier.Value.TonnesHauled, carrier.Value.Pollution, carrier.Value.Fees,
            carrier.Value.Subsidy, carrier.Value.Profit)),
    ];

    public string NameOr(string unnamed) => Carrier.Length > 0 ? Carrier : unnamed;
}
