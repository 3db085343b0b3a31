using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Setups;

/// <summary>The versions of the sites, fleets and settings. A night takes the latest at the moment that it starts.</summary>
internal sealed class SetupRepository(Database database, DocumentStore documents)
{
    public const string NoSetupMessage = "no sites and fleets are stored; give them with cw setup store SCENARIO, or cw serve --scenario SCENARIO";

    private Tuple<string, Scenario>? lastCity;

    public static async Task<string> CurrentId(Sql sql) =>
        await Rows(sql) is [.., var (_, id)] ? id : throw new UnavailableException(NoSetupMessage);

    public Task<List<(int Version, string Id)>> Rows() => database.Read(Rows);

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<Setup>> All() => await Task.WhenAll((await Rows()).Select(row => documents.Get<Setup>(row.Id)));

    /// <summary>The last few versions, oldest first.</summary>
    public async Task<List<Setup>> Latest(Sql sql, int count)
    {
        List<Setup> versions = [];
        foreach (var row in (await Rows(sql)).TakeLast(count))
        {
            versions.Add(await documents.Get<Setup>(sql, row.Id));
        }

        return versions;
    }

    public async Task<(string Id, Setup Setup)?> Current() =>
        await Rows() is [.., var (_, id)] ? (id, await documents.Get<Setup>(id)) : null;

    public async Task<(string Id, Setup Setup)> GetRequired() => await Current() ?? throw new UnavailableException(NoSetupMessage);

    public async Task<Setup?> Find(int version) =>
        (await Rows()).Find(row => row.Version == version).Id is { } id ? await documents.Get<Setup>(id) : null;

    /// <summary>The setup's sites and fleets, as a scenario without demand. The last is kept, since reading a city's distances is slow.</summary>
    public async Task<Scenario> City(Setup setup) => lastCity is { } last && last.Item1 == setup.FilesId
        ? last.Item2
        : (lastCity = Tuple.Create(setup.FilesId, ScenarioReader.ReadStoredSetup(await documents.GetFiles(setup.FilesId)))).Item2;

    /// <summary>The defaults if no setup is stored.</summary>
    public async Task<Settings> CurrentSettings() => (await Current())?.Setup.Settings ?? new Settings();

    /// <summary>Null if no setup is stored.</summary>
    public async Task<Scenario?> CurrentCity() => await Current() is var (_, setup) ? await City(setup) : null;

    /// <summary>Stores the files as a new version, unless they equal the latest one.</summary>
    /// <param name="mayGoBack">Whether files that equal an earlier version's become the latest again.</param>
    /// <param name="guard">Sees the versions so far, oldest first, in the same transaction. It throws to refuse the new one.</param>
    public Task<(Setup Setup, bool IsNew)> Store(
        IReadOnlyList<NamedFile> files, Settings settings, bool mayGoBack, SetupAuthor? author = null, Action<List<Setup>>? guard = null)
    {
        var batch = new DocumentBatch();
        var filesId = batch.AddFiles(files);
        return database.Write(async sql =>
        {
            var versions = await Latest(sql, int.MaxValue);
            if (versions.TakeLast(mayGoBack ? 1 : versions.Count).LastOrDefault(version => version.FilesId == filesId) is { } known)
            {
                return (known, false);
            }

            guard?.Invoke(versions);
            var setup = new Setup((versions.LastOrDefault()?.Version ?? 0) + 1, filesId, settings, Sql.Time(sql.Now)) { Author = author };
            var own = new DocumentBatch();
            await sql.Execute("INSERT INTO setups (version, setup_id) VALUES (@Version, @id)", new { setup.Version, id = own.Add(setup) });
            await documents.Insert(sql, batch);
            await documents.Insert(sql, own);
            return (setup, true);
        });
    }

    private static Task<List<(int Version, string Id)>> Rows(Sql sql) =>
        sql.Query<(int, string)>("SELECT version, setup_id FROM setups ORDER BY version");
}
