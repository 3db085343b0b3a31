using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Tests.Platform;

public abstract partial class StoreSuite
{
    [SkippableFact]
    public async Task Of_two_changes_to_one_ledger_only_the_first_is_written_and_its_numbers_are_known_for_a_year()
    {
        var (one, other, date) = (One.Get<LedgerRepository>(), Other.Get<LedgerRepository>(), new DateOnly(2026, 3, 2));
        var (empty, first) = (await one.Index(), new PostingRow(1, date, date, "first", 1, 1));

        Assert.True(await one.TryAppend(empty, [(first, BitConverter.GetBytes(7UL)), (first with { Number = 2 }, [])], new DocumentBatch(), null));
        Assert.False(await other.TryAppend(empty, [(first with { Id = "stale" }, [])], new DocumentBatch(), null));
        Assert.False(await other.TryClose(empty, new Closing(1, date, date, "Fee office", [], default, [])));
        Assert.True(await other.TryClose(await other.Index(), new Closing(1, date, date, "Fee office", [], default, [])));

        var index = await one.Index();
        Assert.Equal((first, 2, date.AddDays(1)), (index.Postings[0], index.Postings.Count, index.BookingDate(date)));
        Assert.Equal([new(7, date)], await other.FindNumbers([7, 8], new DateRange(date.AddDays(366), date.AddDays(366))));
        Assert.Empty(await other.FindNumbers([7], new DateRange(date.AddDays(367), date.AddDays(367))));
        Assert.Empty(await other.NumbersOf(2));
    }
}
