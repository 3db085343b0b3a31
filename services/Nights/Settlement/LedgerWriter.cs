using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>Makes every change to the ledger's tickets. Each is one transaction, so a crash leaves all of it or none.</summary>
internal sealed class LedgerWriter(
    LedgerRepository ledger, SummaryRepository summaries, TermsFinder terms, DocumentStore store, TimeProvider clock) : IDisposable
{
    private const int MaxAttempts = 5;

    private readonly SemaphoreSlim turn = new(1);

    /// <summary>Changes within this process take turns. If another process wins the race, the change is worked out again.</summary>
    /// <param name="isDryRun">Whether to work everything out, and record nothing.</param>
    /// <returns>The work's result, and an alert for each budget that the change leaves overspent.</returns>
    public async Task<(T Result, List<Alert> Alerts)> Change<T>(string? by, bool isDryRun, Func<LedgerChange, Task<T>> work)
    {
        await turn.WaitAsync();
        try
        {
            for (var attempt = 0; attempt < MaxAttempts; attempt++)
            {
                var change = new LedgerChange(await ledger.Index(), ledger, terms, store, by, clock.GetUtcNow());
                var (result, alerts) = (await work(change), await BudgetAlerts(change));
                alerts.ForEach(alert => change.AlsoWrite(sql => AlertRepository.Raise(sql, alert)));
                if (isDryRun || await change.TryCommit())
                {
                    return (result, alerts);
                }
            }

            throw new UnavailableException("the ledger is busy, and nothing was recorded; try again");
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    /// <summary><c>maxSubsidy</c> is for one day, or under a tariff for the mean of the days that are settled in its week or month.</summary>
    private async Task<List<Alert>> BudgetAlerts(LedgerChange change)
    {
        Dictionary<DateRange, decimal> limits = [];
        foreach (var date in change.Postings.Select(posting => posting.Date))
        {
            if ((await change.Terms(date)).Day.Settings is { MaxSubsidy: { } most, TariffPeriod: var period })
            {
                limits[new DateRange(period.StartOf(date), period.NextStart(date).AddDays(-1))] = (decimal)most;
            }
        }

        List<Alert> alerts = [];
        foreach (var (dates, most) in limits)
        {
            var rows = change.Index.Postings.Where(row => dates.Holds(row.Date)).ToList();
            var added = change.Postings.FindAll(each => dates.Holds(each.Date));
            var spent = PartyTotal.Whole((await summaries.Of(change.Index, rows)).SelectMany(summary => summary.Parties)).Subsidy
                + added.Sum(posting => posting.Change().Subsidy);
            var settled = rows.Where(row => row.Entries > 0).Select(row => row.Date).Union(added.Select(posting => posting.Date)).Count();
            if (spent > most * settled)
            {
                var message = dates.From == dates.Until
                    ? $"The settled subsidy of {dates.From:O} is {spent:N2}, and maxSubsidy is {most:N2}."
                    : $"The settled subsidy since {dates.From:O} is {spent:N2}, and maxSubsidy allows {most * settled:N2} for those days.";
                alerts.Add(new Alert($"{AlertKinds.SubsidyOverBudget}/{dates.From:O}", AlertKinds.SubsidyOverBudget, null, null, message));
            }
        }

        return alerts;
    }
}
