using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Tariffs;

internal enum TariffStatus
{
    Running,
    Failed,
    Cancelled,
    Proposed,
    Rejected,
    Lapsed,

    /// <summary>Published, and waiting for its first day.</summary>
    Approved,
    InForce,
    Superseded,
}

/// <summary>A run that proposes a tariff, with the answer that it got.</summary>
internal sealed record ProposedTariff(Run Run, Ruling? Ruling, DateTimeOffset? RuledAt)
{
    public TariffProposal Proposal => Run.Command.Request.Tariff!.Proposal!;

    public DateOnly From => Proposal.From;

    public DateOnly? InForceFrom => Ruling?.InForceFrom;

    /// <summary>A tariff holds until another comes into force, so fees never fall back to the market's for want of a decision.</summary>
    public static ProposedTariff? InForce(IEnumerable<ProposedTariff> all, DateOnly date) =>
        all.Where(tariff => tariff.InForceFrom <= date).MaxBy(tariff => (tariff.InForceFrom, tariff.RuledAt));

    /// <param name="replacement">From <see cref="SchemeInForceService.ReplacementOf"/>.</param>
    public TariffStatus Status(
        IReadOnlyList<ProposedTariff> all, Settings settings, DateOnly today, Replacement? replacement) => (Run.State, Ruling) switch
        {
            (RunState.Running, _) => TariffStatus.Running,
            (RunState.Failed, _) => TariffStatus.Failed,
            (RunState.Cancelled, _) => TariffStatus.Cancelled,
            (_, null) => LapseReason(all, settings, today) is null ? TariffStatus.Proposed : TariffStatus.Lapsed,
            (_, { InForceFrom: not { } }) => TariffStatus.Rejected,
            _ when replacement?.HasSuperseded(InForceFrom, today) == true => TariffStatus.Superseded,
            _ => InForceFrom > today ? TariffStatus.Approved : TariffStatus.InForce,
        };

    /// <summary>Why it can no longer be approved. Null if it can.</summary>
    public string? LapseReason(IReadOnlyList<ProposedTariff> all, Settings settings, DateOnly today) =>
        settings.TariffPeriod == TariffPeriod.Nightly ? "fees are now set nightly"
        : today.AddDays(settings.TariffNoticeDays) >= settings.TariffPeriod.NextStart(From) ? "its period would be over before the notice ran out"
        : all.Any(other => other.From == From && other.InForceFrom is not null && other.RuledAt >= Run.StartedAt)
            ? "another tariff has been approved for its period"
        : null;
}
