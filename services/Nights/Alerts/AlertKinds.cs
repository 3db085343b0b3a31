namespace CwPipeline.Nights.Alerts;

/// <summary>The kinds of alert, as they are stored and posted to the webhook.</summary>
internal static class AlertKinds
{
    public const string MissingFeed = "missing-feed";
    public const string RejectedFeed = "rejected-feed";
    public const string RowsSkipped = "rows-skipped";
    public const string RoadsEstimated = "roads-estimated";
    public const string RunFailed = "run-failed";
    public const string RunLate = "run-late";
    public const string DesignAbandoned = "design-abandoned";
    public const string DemandUnmet = "demand-unmet";
    public const string BanNotApplied = "ban-not-applied";
    public const string OrdersOutOfDate = "orders-out-of-date";
    public const string DriversToCall = "drivers-to-call";
    public const string TrucksStranded = "trucks-stranded";
    public const string FeedShrank = "feed-shrank";
    public const string TruckBrokenDown = "truck-broken-down";
    public const string OrdersDeclined = "orders-declined";
    public const string TruckTurnedAway = "truck-turned-away";
    public const string MarksDisagree = "marks-disagree";
    public const string ApprovalWanted = "approval-wanted";
    public const string OrdersNotWritten = "orders-not-written";
    public const string TariffProposed = "tariff-proposed";
    public const string TariffNotDesigned = "tariff-not-designed";
    public const string TariffOverBudget = "tariff-over-budget";
    public const string TariffNotWorking = "tariff-not-working";
    public const string SubsidyOverBudget = "subsidy-over-budget";

    /// <summary>Those that drivers' reports raise.</summary>
    public static IReadOnlyList<string> FromDrivers { get; } = [TruckBrokenDown, OrdersDeclined, TruckTurnedAway, MarksDisagree];
}
