using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Tests.Platform;

public abstract partial class StoreSuite
{
    [SkippableFact]
    public async Task Of_two_changes_to_one_ledger_only_the_first_is_written_and_its_numbers_are_known_for_a_year()
    {
        var (one, other, date) = (One.Get<LedgerRepository>(), Other.Get<LedgerRepository>(), new DateOnly(2026, 3, 2));
        var ticket = new Ticket("7", "D1", "TIP", default, 15, null, null, "", 1);
        var (empty, first) = (await one.Index(), new PostingRow(1, date, date, "first", 1, 1));

        Assert.True(await one.TryAppend(
            empty, [(first, BitConverter.GetBytes(new TicketKey().Of(ticket))), (first with { Number = 2 }, [])], new DocumentBatch(), Summarise));
        Assert.False(await other.TryAppend(empty, [(first with { Id = "stale" }, [])], new DocumentBatch(), Summarise));
        Assert.False(await other.TryClose(empty, new Closing(1, date, date, "Fee office", [], default, [])));
        Assert.True(await other.TryClose(await other.Index(), new Closing(1, date, date, "Fee office", [], default, [])));

        var index = await one.Index();
        Assert.Equal((first, 2, date.AddDays(1)), (index.Postings[0], index.Postings.Count, index.BookingDate(date)));
        Assert.Equal([date], await Find(ticket with { Tonnes = 14 }, 366));
        Assert.Empty(await Find(ticket, 367));
        Assert.Empty(await Find(ticket with { Site = "PLANT" }, 0));
        Assert.Empty(await Find(ticket with { Truck = "D2", Tonnes = 14 }, 0));
        Assert.Empty(await other.NumbersOf(2));
        Assert.Equal([1], await Other.Get<SummaryRepository>().Mentioning(index, "a_[1%"));
        Assert.Empty(await Other.Get<SummaryRepository>().Mentioning(index, "a_2"));

        Task<HashSet<DateOnly>> Find(Ticket sought, int daysLater)
        {
            var key = new TicketKey();
            key.Seek(sought);
            return other.FindDates(key, new DateRange(date.AddDays(daysLater), date.AddDays(daysLater)));
        }

        static async Task Summarise(Sql sql)
        {
            await SummaryRepository.Insert(sql, 1, SummaryRepository.ToJson(new PostingSummary([], [])), "川A_[1%");
            await SummaryRepository.Insert(sql, 2, SummaryRepository.ToJson(new PostingSummary([], [])), "AB2");
        }
    }
}
