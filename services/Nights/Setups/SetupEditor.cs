using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Setups;

/// <summary>Changes tables of the latest setup. All of them are checked together, and stored together or not at all.</summary>
internal sealed class SetupEditor(SetupRepository setups, SetupEffects effects, DocumentStore store)
{
    /// <summary>Checks the edits, and stores nothing.</summary>
    /// <param name="version">The version that the edits were made to.</param>
    /// <exception cref="ConflictException">If one of these tables has been changed since. Changes to the others are kept.</exception>
    public async Task<SetupDraft> Preview(int version, IReadOnlyDictionary<string, TableEdit> edits)
    {
        var (latest, problems) = ((await setups.GetRequired()).Setup, new ProblemList());
        var seen = await setups.Find(version) ?? throw new BadInputException($"there is no setup {version}");
        var (seenFiles, latestFiles) = (await store.GetFiles(seen.FilesId), await store.GetFiles(latest.FilesId));
        var files = latestFiles;
        foreach (var (name, edit) in edits)
        {
            var table = SetupTable.All.FirstOrDefault(table => table.Name == name)
                ?? throw new BadInputException($"the tables are {string.Join(", ", SetupTable.All.Select(table => table.Name))}");
            files = table.IsSameIn(seenFiles, latestFiles)
                ? table.ReplaceIn(files, (edit ?? new TableEdit()).Apply(table, latestFiles, latest.Settings, problems))
                : throw new ConflictException(
                    $"{name} has been changed since setup {version}, so nothing was stored; make your change again in setup {latest.Version}");
        }

        var after = new SetupContent(files, ScenarioReader.ReadSetup(files, problems, stored: latestFiles));
        var before = new SetupContent(latestFiles, await setups.City(latest));
        var changes = SetupComparison.Of(before, after);
        return new SetupDraft(latest.Version, after, changes, problems.ToInputProblems(), changes.Count == 0 ? [] : await effects.Of(before, after));
    }

    /// <exception cref="ConflictException">If another version has been stored since the draft was checked.</exception>
    public Task<(Setup Setup, bool IsNew)> Save(SetupDraft draft, string by) => setups.Store(
        draft.Content.Files, draft.Content.City.Settings, mayGoBack: true, new SetupAuthor(SetupSource.Console, by), versions =>
        {
            if (versions[^1].Version != draft.Follows)
            {
                throw new ConflictException($"setup {versions[^1].Version} was stored meanwhile, so yours was not; review your change again");
            }
        });
}

/// <summary>A setup that has passed its checks, and is not stored yet.</summary>
/// <param name="Follows">The version that it was checked against.</param>
/// <param name="Warnings">About its own files.</param>
/// <param name="Effects">Warnings of what it means for feeds, orders, bans, rates and tokens.</param>
internal sealed record SetupDraft(
    int Follows, SetupContent Content, IReadOnlyList<TableChange> Changes, IReadOnlyList<InputProblem> Warnings, IReadOnlyList<InputProblem> Effects);
