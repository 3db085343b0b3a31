namespace CwPipeline.Nights.Alerts;

/// <summary>The kinds of alert that drivers' reports raise, as they are stored and posted to the webhook.</summary>
internal static class DriverAlertKinds
{
    public const string OrdersDeclined = "orders-declined";
    public const string TruckTurnedAway = "truck-turned-away";
    public const string MarksDisagree = "marks-disagree";

    public static IReadOnlyList<string> All { get; } = [AlertKinds.TruckBrokenDown, OrdersDeclined, TruckTurnedAway, MarksDisagree];
}
