using System.Globalization;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Settlement;

/// <summary>A ticket in its date's account, and how it compares with another that has its number.</summary>
internal sealed class FiledTicket(DayAccount account, TicketEntry first)
{
    /// <summary>Weighbridges start their numbers again in time, so a number counts as seen only within this many days.</summary>
    public const int NumberMemoryDays = 366;

    public DateOnly Date => account.Date;

    public string Reference => first.Reference;

    /// <summary>The ticket as it was filed.</summary>
    public Ticket Ticket => first.Ticket;

    /// <summary>Where it stands now.</summary>
    public TicketEntry Entry => account.Find(Reference)!;

    /// <summary>Its number in a form that survives a spreadsheet. A row that has none goes by what else it says.</summary>
    public string Number { get; } = first.Ticket is { Number: "" } blank
        ? $"{InputText.Key(blank.Truck)} {(blank.HasNoTime ? null : blank.Time.DateTime):s} {blank.Tonnes:0.###}"
        : NameIndex.LookupKey(first.Ticket.Number);

    /// <summary>The posting that entered it, and its place there.</summary>
    public (long Posting, int Line) Arrival =>
        (long.Parse(Reference.Split('-')[0], CultureInfo.InvariantCulture), int.Parse(Reference.Split('-')[1], CultureInfo.InvariantCulture));

    private string Truck => field ??= InputText.Key(Ticket.Truck);

    /// <summary>Whether it says nothing that the other does not, as when a file is sent twice.</summary>
    /// <param name="namesMaterial">False if its material was assumed, which may go another way each time.</param>
    public bool IsCopyOf(FiledTicket other, bool namesMaterial) =>
        (Ticket.Tonnes, Ticket.Deducted, Ticket.Site, Ticket.From)
            == (other.Ticket.Tonnes, other.Ticket.Deducted, other.Ticket.Site, other.Ticket.From)
        && Ticket.HasNoTime == other.Ticket.HasNoTime
        && (Ticket.HasNoTime || Ticket.Time == other.Ticket.Time || Ticket.Time == other.Ticket.OtherTime)
        && Truck == other.Truck && (Ticket.Tare ?? other.Ticket.Tare) == (other.Ticket.Tare ?? Ticket.Tare)
        && (!namesMaterial || NameIndex.LookupKey(Ticket.Material!) == NameIndex.LookupKey(other.Ticket.Material!))
        && StatedFlaws().SequenceEqual(other.StatedFlaws());

    /// <summary>
    /// Whether both are records of one weighing. At one site they then share the date, or two of truck, weight and time of day. At two
    /// sites, one of which is a mistake, they share the truck and the time.
    /// </summary>
    public bool IsVersionOf(FiledTicket other) => Ticket.Site == other.Ticket.Site
        ? Date == other.Date || (IsNear(other) && Agreements(other) >= 2 && !Entry.IsOwnLoad && !other.Entry.IsOwnLoad)
        : Truck == other.Truck;

    /// <summary>Whether its site has given its number to this other ticket too, with the same truck or weight.</summary>
    public bool Repeats(FiledTicket other) =>
        Ticket.Site == other.Ticket.Site && IsNear(other) && (Ticket.Tonnes == other.Ticket.Tonnes || Truck == other.Truck);

    /// <summary>In how many of truck, weight and time of day the two agree. What a row leaves out agrees with anything.</summary>
    public int Agreements(FiledTicket other) => (AgreesOnTruck(other) ? 1 : 0) + (AgreesOnWeight(other) ? 1 : 0)
        + (Ticket.HasNoTime || other.Ticket.HasNoTime || Ticket.Time.TimeOfDay == other.Ticket.Time.TimeOfDay ? 1 : 0);

    public bool AgreesOnTruck(FiledTicket other) => Truck == other.Truck || Truck is "" || other.Truck is "";

    public bool AgreesOnWeight(FiledTicket other) =>
        Math.Abs(Ticket.Tonnes) == Math.Abs(other.Ticket.Tonnes) || Ticket.Tonnes == 0 || other.Ticket.Tonnes == 0;

    public void Set(TicketEntry entry) => account.Set(entry);

    /// <summary>Applies this cancellation to a ticket.</summary>
    public void Cancels(FiledTicket ticket)
    {
        ticket.Cancel($"The weighbridge has cancelled it, in {Reference}.");
        if (Ticket.IsReversal())
        {
            Cancel($"It reverses {ticket.Reference}.");
        }
    }

    /// <summary>Makes this reversal void, as a second sending of another.</summary>
    public void Repeat(FiledTicket first) => Cancel($"It repeats the reversal {first.Reference}.");

    public void ReplaceWith(FiledTicket other) => Set(Entry with { Status = TicketStatus.Replaced, ReplacedBy = other.Reference });

    public void HoldAsDuplicate(string detail) => Set(Entry with { Ticket = Entry.Ticket.WithFlaw(HoldReason.Duplicate, detail) });

    private void Cancel(string detail) => Set(Entry.Judged(new Hold(HoldReason.Cancelled, detail)) with { Ruling = null });

    private bool IsNear(FiledTicket other) =>
        Math.Abs(Date.DayNumber - other.Date.DayNumber) <= NumberMemoryDays || Ticket.Has(HoldReason.BadTime) || other.Ticket.Has(HoldReason.BadTime);

    /// <summary>The flaws that lie in the row itself, and not in when it came.</summary>
    private IEnumerable<HoldReason> StatedFlaws() =>
        (Ticket.Flaws ?? []).Select(flaw => flaw.Reason).Where(reason => reason is not (HoldReason.BadTime or HoldReason.Duplicate)).Order();
}
