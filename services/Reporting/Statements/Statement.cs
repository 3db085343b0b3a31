using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Statements;

/// <summary>What is booked to one carrier or facility on some dates.</summary>
/// <param name="Settings">Those of the period's last posting, so that a closed statement stays as it is when the setup changes.</param>
/// <param name="Closing">Set if the dates are exactly a closed period's.</param>
/// <param name="IsFinal">Whether all the dates are closed.</param>
internal sealed record Statement(
    Party Party, string? SiteName, DateRange Dates, IReadOnlyList<LedgerLine> Lines, Settings Settings, Closing? Closing, bool IsFinal)
{
    public bool IsCarriers => Party.Kind == PartyKind.Carrier;

    public Amounts Total { get; } = Amounts.Sum(Lines.Select(line => line.Change));

    /// <summary>Set with <see cref="Closing"/>.</summary>
    public Balance? Balance { get; init; }

    /// <inheritdoc cref="PartyTotal.FromCity"/>
    public decimal FromCity => new PartyTotal(Party, Total).FromCity();

    /// <summary>What the party and each carrier or facility owe each other in fees.</summary>
    public List<Debt> Fees() =>
    [
        .. TotalsBy(line => (line.Carrier, line.Facility)).Where(row => row.Key.Facility is not null && row.Value.Fees != 0).OrderBy(row => row.Key)
            .Select(row => Debt.Of(new Party(PartyKind.Carrier, row.Key.Carrier!), new Party(PartyKind.Facility, row.Key.Facility!), row.Value.Fees)),
    ];

    /// <summary>The tickets that the period's last word on them leaves unpaid.</summary>
    public List<TicketEntry> Unpaid() =>
        [.. Lines.Select(line => line.Ticket).OfType<TicketEntry>().Reverse().DistinctBy(entry => entry.Reference).Reverse()
            .Where(entry => entry.Status is not (TicketStatus.Paid or TicketStatus.Replaced))];

    public List<KeyValuePair<TKey, Amounts>> TotalsBy<TKey>(Func<LedgerLine, TKey> key)
        where TKey : notnull =>
        [.. Lines.Where(line => line.Change != default).AggregateBy(key, default(Amounts), (sum, line) => sum + line.Change)];

    public string PartyName(Localizer words) =>
        Party.Name is "" ? words.Translate("No carrier") : SiteName is null ? Party.Name : $"{Party.Name} {SiteName}";

    /// <summary>The party's name is the user's own text, so only its letters and digits are used.</summary>
    public string FileStem() => string.Join('-', new[]
    {
        IsCarriers ? "carrier" : "facility", string.Concat(Party.Name.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_')),
        $"{Dates.From:O}", Dates.Until == Dates.From ? "" : $"{Dates.Until:O}",
    }.Where(part => part.Length > 0));
}
