using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>Reads a date's <see cref="DayRecord"/>.</summary>
internal sealed class DayRecordReader(Database database, DocumentStore documents, FactRepository facts, DecisionRepository decisions)
{
    public async Task<DayRecord> Read(DateOnly date)
    {
        var record = await database.Read(sql => Read(sql, date));
        return await Inherit(record) ? await database.Read(sql => Read(sql, date)) : record;
    }

    public async Task<DayRecord> Read(Sql sql, DateOnly date)
    {
        if (date.Year is < InputLimits.FirstYear or > InputLimits.LastYear)
        {
            throw new BadInputException($"the year {date.Year} is outside {InputLimits.FirstYear} to {InputLimits.LastYear}");
        }

        List<(NightRevision Row, Feed Feed, Run? Run)> rows = [];
        foreach (var row in await NightRepository.On(sql, date))
        {
            rows.Add((row, await documents.Get<Feed>(sql, row.FeedId), row.RunId is { } id ? await RunRepository.Find(sql, id) : null));
        }

        // A replan takes in a later setup's sites and trucks, but keeps the settings of its night.
        var setupId = await SetupRepository.CurrentId(sql);
        var night = rows.FindLast(row => row.Run is { State: RunState.Completed, Command.Request.Amendment: null }).Run?.Command.Request.Night;
        var settings = (await documents.Get<Setup>(sql, night?.SetupId ?? setupId)).Settings;
        var entries = await facts.On(sql, date, settings);
        List<Revision> revisions = [];
        foreach (var (row, feed, run) in rows)
        {
            var inherited = entries.Select(entry => entry.Fact).Where(fact => run is not null && fact.InheritedFrom == run.Id);
            var obeyed = (await Obeyed(sql, run?.Command.Request.Night)).Concat(inherited);
            revisions.Add(new Revision(row, feed, run, obeyed.Select(fact => fact.Number).ToHashSet()));
        }

        return new DayRecord(date, Sql.Time(sql.Now), revisions, entries, settings, setupId);
    }

    private async Task<IReadOnlyList<Fact>> Obeyed(Sql sql, Night? night) => night switch
    {
        { FactsId: { } id } => (await documents.Get<ObeyedFacts>(sql, id)).Facts,
        { BansId: { } id } => (await documents.Get<NightBans>(sql, id)).Bans,
        _ => [],
    };

    /// <summary>Release 0.2.0 kept a replan's disruptions only in its scenario. They join the record when the date is first read.</summary>
    private async Task<bool> Inherit(DayRecord record)
    {
        if (record.InForce?.Run is not { Command.Request: { Amendment: { Kind: AmendmentKind.Replan } amendment, Night.FactsId: null } } run
            || record.Facts.Any(entry => entry.Fact.InheritedFrom is not null))
        {
            return false;
        }

        var missing = (await documents.Get<Scenario>((await decisions.Of(run)).ScenarioId)).Replan!.Disruptions
            .Where(change => !record.Facts.Any(entry => (entry.Fact.Ban, change.Ban) is ({ } one, { } other) && DeclaredBans.AreSame(one, other)))
            .ToList();
        return missing.Count > 0 && await database.Write(async sql =>
        {
            foreach (var change in (await Read(sql, record.Date)).Stamp == record.Stamp ? missing : [])
            {
                var fact = new Fact(0, record.Date, amendment.By, run.StartedAt) { InheritedFrom = run.Id };
                await facts.Add(sql, change.Ban is null ? fact with { Disruptions = [change] } : fact with { Ban = change.Ban });
            }

            return true;
        });
    }
}
