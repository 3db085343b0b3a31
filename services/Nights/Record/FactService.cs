using CwPipeline.Domain;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>Writes changes into a date's record, within the caller's transaction.</summary>
internal sealed class FactService(FactRepository facts, NightRepository nights)
{
    private const int MaxNameLength = 100;
    private const int MaxFactsOnDate = 5000;

    public static string? CheckName(string? by) => by?.Trim() switch
    {
        null or "" => null,
        { Length: <= MaxNameLength } name when !name.Any(char.IsControl) => name,
        _ => throw new BadInputException($"a name must be at most {MaxNameLength} printable characters"),
    };

    /// <summary>A driver's report of a breakdown goes with it, or the next replan would take it in again.</summary>
    /// <returns>False if it had been withdrawn already.</returns>
    public static async Task<bool> Withdraw(Sql sql, Fact fact, string? by)
    {
        var isNew = await FactRepository.Withdraw(sql, fact.Number, by);
        if (isNew && fact.ReportId is { } report)
        {
            await DriverReportService.TakeBack(sql, fact.Date, fact.Disruptions[0].Subject, report);
        }

        return isNew;
    }

    public async Task Apply(Sql sql, DayRecord record, Draft draft)
    {
        if (draft.Added.Count > 0 && record.Facts.Count + draft.Added.Count > MaxFactsOnDate)
        {
            throw new ConflictException($"a date's log holds at most {MaxFactsOnDate:N0} entries");
        }

        foreach (var entry in record.Facts.Where(entry => draft.Withdrawn.Contains(entry.Fact.Number)))
        {
            await Withdraw(sql, entry.Fact, draft.By);
        }

        foreach (var fact in draft.Added)
        {
            await facts.Add(sql, fact);
        }

        if (draft.Feed is { } feed)
        {
            await nights.AddFeed(sql, feed);
        }
    }
}
