namespace CwPipeline.Core.Settlement;

/// <summary>The weights on one ticket, in tonnes. Any of them may be missing.</summary>
internal readonly record struct Weighing(decimal? Gross, decimal? Tare, decimal? Net)
{
    /// <summary>Scales show steps of 20 kg, and each of the three weights is rounded.</summary>
    public const decimal ScaleError = 0.06m;

    /// <summary>No truck is lighter. Such a tare was typed in to get past the scale's own check.</summary>
    private const decimal LeastTare = 0.3m;

    public decimal Deduction { get; init; }

    /// <summary>The weight after deductions, if the weighbridge gives it beside the net.</summary>
    public decimal? Payable { get; init; }

    /// <summary>Why the figures may not mean what they seem to.</summary>
    public string? Doubt { get; init; }

    /// <summary>What was on the truck.</summary>
    public decimal? Load => Gross - Tare ?? Net ?? Payable;

    /// <summary>A gross under the tare is a truck that left fuller than it came, unless the weighbridge has turned the signs of both.</summary>
    public bool IsReversal => (Net ?? Load) < 0 && !(Gross >= 0 && Gross < Tare);

    /// <summary>The ticket with its payable weight, and with a flaw if the figures do not support one.</summary>
    public Ticket ApplyTo(Ticket ticket)
    {
        ticket = (Doubt is null ? ticket : ticket.WithFlaw(HoldReason.Unclear, Doubt)) with { Tare = Tare };
        var stated = Net ?? Load ?? 0;
        if (stated == 0 || (stated < 0 && Gross == 0 && Tare > 0))
        {
            return ticket.WithFlaw(HoldReason.Incomplete, "It has no weight.");
        }

        // A reversal takes back what the same figures were paid for. Some exports give every load that leaves a minus, and that reverses nothing.
        if (IsReversal)
        {
            var original = this with { Gross = Size(Gross), Tare = Size(Tare), Net = Size(Net), Payable = Size(Payable) };
            var paid = original.ApplyTo(ticket).Tonnes is > 0 and var some ? some : -stated;
            return ticket.Has(HoldReason.WrongRoute) ? ticket with { Tonnes = paid }
                : ticket.WithFlaw(HoldReason.BadWeight, "Its weight is negative, and it reverses no ticket that is known.") with { Tonnes = -paid };
        }

        // Weighbridges differ on whether the net is before or after deductions. With nothing to tell by, the doubt does not cost the city.
        var isDeducted = Gross - Tare is { } load && Math.Abs(load - Deduction - stated) < Math.Abs(load - stated);
        var (net, before) = isDeducted ? (stated, stated + Deduction) : (stated - Deduction, stated);
        var tonnes = Payable is not { } payable ? net : Math.Abs(payable - net) <= ScaleError ? net : Math.Min(payable, stated);
        ticket = ticket with { Tonnes = Math.Max(0, tonnes), Deducted = tonnes > 0 ? before - tonnes : 0 };
        return Contradiction(before, net, tonnes) is { } detail ? ticket.WithFlaw(HoldReason.BadWeight, detail) : ticket;
    }

    private static decimal? Size(decimal? weight) => weight < 0 ? -weight : weight;

    private string? Contradiction(decimal before, decimal net, decimal tonnes) =>
        Tare < LeastTare ? $"Its tare is {Tare:0.###} t."
        : Gross - Tare is { } load && (load <= 0 || Math.Abs(load - before) > ScaleError)
            ? $"Its net is {Net ?? load:0.###} t, but its gross is {Gross:0.###} t, its tare {Tare:0.###} t and its deduction {Deduction:0.###} t."
        : Tare is null && Gross - before < LeastTare ? $"Its tare is {Gross - before:0.###} t."
        : tonnes <= 0 ? "Nothing is left of its weight after deductions."
        : Payable > (Gross - Tare is null ? before : net) + ScaleError ? $"Its payable weight of {Payable:0.###} t is more than its net allows."
        : null;
}
