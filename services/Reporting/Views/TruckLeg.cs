using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Views;

/// <summary>One leg of a truck's orders, with what is done at its end.</summary>
/// <param name="Material">What is carried, and unloaded on arrival. Null on an empty leg.</param>
/// <param name="LoadsMaterial">What is loaded on arrival, if anything.</param>
/// <param name="IsNew">Whether the last replan changed this leg.</param>
internal sealed record TruckLeg(
    int Leg, string From, string To, DateTimeOffset Depart, DateTimeOffset Arrive, string? Material, double Tonnes,
    string? LoadsMaterial, double LoadsTonnes, bool GoesHome, bool IsNew)
{
    /// <summary>When the truck frees its bay. Null unless that is more than one interval after it arrives.</summary>
    public DateTimeOffset? ServiceEnds { get; init; }

    /// <summary>The battery's charge on arrival, its reserve included. Null without a battery.</summary>
    public double? KwhLeft { get; init; }

    public double? PercentLeft { get; init; }

    /// <summary>Null unless the leg ends at a charger.</summary>
    public double? KwhAdded { get; init; }

    /// <summary>The wait at <see cref="From"/> before this leg leaves. The time before a truck's first leg is none.</summary>
    public TruckWait? Wait { get; init; }

    /// <summary>The site that this leg set out for, if that does not serve the truck.</summary>
    public string? TurnedAwayFrom { get; init; }

    /// <summary>Null if there is no wait, or if one of the truck's breaks already says until when it lasts.</summary>
    public string? DescribeWait(TruckDay truck, DispatchSchedule schedule, Localizer localizer)
    {
        if (Wait is null || (Wait.Reason == WaitReason.Break && truck.Breaks.Any(rest => rest.AfterLeg == Leg - 1 && rest.Until >= Depart)))
        {
            return null;
        }

        var text = Wait.Reason switch
        {
            WaitReason.Late => "Running late: leave at {0}.",
            WaitReason.Ban => "Wait until {0}: a ban forbids this drive before then.",
            WaitReason.Closed => "Wait until {0}: {1} is closed for now.",
            WaitReason.NotOpen => "Wait until {0}: {1} is not open yet.",
            WaitReason.Break => "Wait until {0}: your break falls in this time.",
            WaitReason.Bays => "Wait until {0}, for your turn at the bays of {1}.",
            _ => "Wait until {0}, to keep to the planned times.",
        };
        return localizer.Translate(text, schedule.Day.Clock(Wait.Until), schedule.Label(To));
    }

    /// <summary>What the driver must do after being turned away. Null on any other leg.</summary>
    public string? DescribeDiversion(DispatchSchedule schedule, Localizer localizer)
    {
        var text = GoesHome ? "Do not unload at {0}. No tip can take the load, so take it to {1}."
            : Tonnes == 0 ? "There is no load for this truck at {0}."
            : TurnedAwayFrom != To ? "Do not unload at {0}. Take the load to {1}."
            : null;
        return TurnedAwayFrom is null ? null
            : text is null ? localizer.Translate("Do not unload at {0} before {1}.", schedule.Label(To), schedule.Day.Clock(Arrive))
            : localizer.Translate(text, schedule.Label(TurnedAwayFrom), schedule.Label(To));
    }

    /// <summary>The task, and when it ends if it is a long one.</summary>
    public string DescribeStop(Localizer localizer) =>
        ServiceEnds is { } end ? localizer.Translate("{0}, until {1}", DescribeTask(localizer), $"{end:HH:mm}") : DescribeTask(localizer);

    public string? DescribeCharge() => KwhLeft is null ? null : FormattableString.Invariant($"{KwhLeft:0} kWh ({PercentLeft:0}%)");

    /// <summary>The instruction for the driver and the site on arrival, such as "Unload 15 t mixed".</summary>
    public string DescribeTask(Localizer localizer) => GoesHome ? localizer.Translate("End of shift")
        : KwhAdded > 0 ? localizer.Translate("Charge {0} kWh", Math.Round(KwhAdded.Value, 1))
        : KwhAdded is not null ? localizer.Translate("No charging")
        : (MaterialName(Material, localizer), MaterialName(LoadsMaterial, localizer)) switch
        {
            (null, null) => localizer.Translate("No load"),
            (var unloads, null) => localizer.Translate("Unload {0} t {1}", Tonnes, unloads),
            (null, var loads) => localizer.Translate("Load {0} t {1}", LoadsTonnes, loads),
            var (unloads, loads) => localizer.Translate("Unload {0} t {1}, then load {2} t {3}", Tonnes, unloads, LoadsTonnes, loads),
        };

    private static string? MaterialName(string? material, Localizer localizer) =>
        material == Demand.DefaultMaterial ? localizer.Translate("mixed") : material;
}
