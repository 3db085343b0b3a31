using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>Awkward orders of a few rows, each sent in a file of its own. The first is 1-1, the second 2-1, and so on.</summary>
public sealed class TicketOrderTests : IDisposable
{
    private readonly Weighbridge town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public async Task A_ticket_that_is_reversed_under_its_corrected_date_is_taken_back_under_its_first()
    {
        await Send(Load("1", "09:00"), Load("1", "2026-03-03 09:00"), Load("1", "2026-03-03 09:00", "-10"));

        Assert.Empty(await Paid());
    }

    [Theory]
    [InlineData("09:30")]
    [InlineData("2026-03-03 08:30")]
    public async Task A_reversal_with_its_own_number_takes_back_a_load_that_comes_after_it(string time)
    {
        await Send(Load("R1", time, "-10"), Load("1", "09:00"));

        Assert.Empty(await Paid());
    }

    [Fact]
    public async Task A_reversal_of_a_rejected_load_leaves_the_load_before_it_paid()
    {
        await Send(Load("1", "09:00"), Load("2", "12:00"));
        await town.Rule("reject", "2-1");
        await Send(Load("R1", "12:30", "-10"));

        Assert.Equal(["1-1"], await Paid());
    }

    [Fact]
    public async Task A_reversal_takes_back_a_load_and_not_just_its_waiting_correction()
    {
        await Send(Load("1", "09:00"), Row("1", "09:00", "electric-1", "PLANT", "10", ",soil"), Load("R1", "09:30", "-10"));

        Assert.Empty(await Paid());
    }

    [Fact]
    public async Task A_reversal_that_comes_again_changed_takes_back_no_second_load()
    {
        await Send(Load("1", "09:00"), Load("2", "12:00"), Load("R1", "12:30", "-10"), Load("R1", "12:31", "-10"));

        Assert.Equal(["1-1"], await Paid());
    }

    [Fact]
    public async Task Correcting_the_second_of_two_paid_twins_leaves_the_first_paid()
    {
        await Send(Load("1", "09:00"), Load("2", "09:03"), Load("2", "09:03", "9"));
        await town.Rule("release", "2-1");
        await town.Rule("release", "3-1");

        Assert.Equal(["1-1", "3-1"], await Paid());
    }

    [Fact]
    public async Task A_twin_stays_held_while_the_first_tickets_accepted_correction_is_held_for_another_reason()
    {
        await Send(Load("1", "09:03"), Load("1", "09:03", "14"));
        await town.Rule("release", "--held-as", "duplicate");
        await Send(Load("2", "09:00"));

        Assert.Empty(await Paid());
    }

    [Fact]
    public async Task Going_back_to_an_original_replaces_a_correction_that_only_the_evidence_holds()
    {
        await Send(Load("1", "09:00"), Load("2", "11:50"), Load("1", "12:00"));
        await town.Rule("release", "--held-as", "duplicate");
        await town.Rule("release", "1-1", "--expect", "replaced");
        await town.Rule("reject", "2-1");

        Assert.Equal(["1-1"], await Paid());
    }

    [Fact]
    public async Task A_correction_of_a_correction_replaces_the_first_ticket_too()
    {
        await Send(Load("1", "09:00"), Load("1", "2026-03-03 09:00"), Load("1", "2026-03-03 09:10", "9"));
        await town.Rule("release", "3-1");

        Assert.Equal(["3-1"], await Paid());
    }

    [Fact]
    public async Task Where_numbers_start_again_a_like_ticket_can_be_paid_as_a_load_of_its_own()
    {
        await Send(Load("1", "09:00"), Load("1", "2026-03-03 09:20"));
        await town.Rule("release", "2-1", "--own-load");
        Assert.Equal(["1-1", "2-1"], await Paid());

        await Send(Load("1", "2026-03-03 09:20", "-10"));
        Assert.Equal(["1-1"], await Paid());
    }

    [Fact]
    public async Task Rejecting_a_released_correction_does_not_pay_its_twin()
    {
        await Send(Load("1", "09:00"), Load("2", "09:03"), Load("1", "09:00", "9"));
        await town.Rule("release", "3-1");
        await town.Rule("reject", "3-1");

        Assert.Empty(await Paid());
    }

    [Fact]
    public async Task A_row_that_calls_itself_a_reversal_needs_no_minus()
    {
        await Send(Load("1", "09:00"), Load("2", "12:00"));
        await town.Settle(town.Write("reversal.csv", $"{TicketHeader},status\n{Load("R1", "12:30")},Reversal\n{Load("3", "15:00")},VOID\n"));

        Assert.Equal(["1-1"], await Paid());
    }

    private static string Load(string ticket, string time, string tonnes = "10") => Row(ticket, time, "electric-1", "PLANT", tonnes);

    private async Task Send(params string[] rows)
    {
        foreach (var row in rows)
        {
            await town.Settle(town.Tickets(row));
        }
    }

    private async Task<IEnumerable<string>> Paid() => (await town.Listed("--status", "paid")).Select(row => row.Split(' ')[0]);
}
