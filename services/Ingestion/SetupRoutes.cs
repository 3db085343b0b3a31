using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;
using CwPipeline.Platform.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Ingestion;

/// <summary>The setup: its versions, their files and what changed in each, and changes to its tables.</summary>
internal static class SetupRoutes
{
    /// <summary>Room for one file of the largest size in base64, and the small tables beside it.</summary>
    private const long MaxRequestBytes = (InputLimits.FileMegabytes << 20) * 3L / 2;

    public static void Map(RouteGroupBuilder api)
    {
        var setups = api.MapGroup("/setups").WithTags("Setup").AllowRoles(AllowedRoles.Staff);
        setups.MapGet("", List).WithSummary("The versions of the setup, newest first, with who stored each and which files changed");
        setups.MapGet("/{version}/changes", Changes).RequireRateLimiting(RateLimits.OneAtATime).WithSummary("What differs from the version before");
        setups.MapGet("/{version}/files/{file}", File).Produces<Stream>(contentType: "application/octet-stream")
            .WithSummary("One file of a version, as it was stored");
        setups.MapGet("/{version}/tables/{table}", Table).WithSummary("The cells of sites, fleets, trucks or bans, as they were written");

        var changes = setups.MapGroup("").AllowRoles(AccessRole.Dispatcher).RequireRateLimiting(RateLimits.OneAtATime)
            .WithMetadata(new RequestSizeLimitAttribute(MaxRequestBytes));
        changes.MapPost("/preview", Preview).WithSummary("Check a change and show what it would do, without storing it");
        changes.MapPost("", Save).Produces<SetupReceipt>(StatusCodes.Status201Created).Produces<SetupReceipt>()
            .WithSummary("Change tables of the setup: 201 for a new version, and 200 if nothing differs");
    }

    private static async Task<Page<SetupView>> List([AsParameters] Paging paging, SetupRepository setups, DocumentStore store)
    {
        var all = await setups.All();
        return await paging.Of(all.Index().Reverse()).Select(async each =>
        {
            var (setup, files) = (each.Item, (await store.Get<FileSet>(each.Item.FilesId)).Files);
            var earlier = each.Index == 0 ? [] : (await store.Get<FileSet>(all[each.Index - 1].FilesId)).Files;
            return new SetupView(
                setup.Version, setup.StoredAt, setup.Author?.Source, setup.Author?.Name, [.. files.Select(file => file.Name)],
                [.. files.Except(earlier).Union(earlier.Except(files)).Select(file => file.Name).Distinct()]);
        });
    }

    private static async Task<List<TableChange>> Changes(int version, SetupRepository setups, DocumentStore store)
    {
        var after = await Read(await Find(version, setups));
        return SetupComparison.Of(await setups.Find(version - 1) is { } earlier ? await Read(earlier) : null, after);

        async Task<SetupContent> Read(Setup setup)
        {
            var files = await store.GetFiles(setup.FilesId);
            return new SetupContent(files, ScenarioReader.ReadStoredSetup(files));
        }
    }

    private static async Task<IResult> File(int version, string file, SetupRepository setups, DocumentStore store)
    {
        var files = (await store.Get<FileSet>((await Find(version, setups)).FilesId)).Files;
        var found = files.FirstOrDefault(each => each.Name == file)
            ?? throw new NotFoundException($"the files are {string.Join(", ", files.Select(each => each.Name))}");
        return Results.File(await store.Get<byte[]>(found.ContentId), "application/octet-stream", found.Name);
    }

    private static async Task<TableView> Table(int version, string table, SetupRepository setups, DocumentStore store)
    {
        var setup = await Find(version, setups);
        var known = SetupTable.Editable.FirstOrDefault(each => each.Name == table)
            ?? throw new NotFoundException($"the tables are {string.Join(", ", SetupTable.Editable.Select(each => each.Name))}");
        var cells = known.CellsIn(await store.GetFiles(setup.FilesId), setup.Settings);
        var fields = cells.Fields(known.KnownColumns);
        return new TableView(
            cells.Titles, cells.Header, cells.Rows,
            [.. fields.Select(field => field is null ? null : new ColumnView(field.Column.Name, field.Match.UnitDivisor == 1))],
            [.. known.KnownColumns.Except(fields.Select(field => field?.Column)).Select(column => column!.Name)]);
    }

    private static async Task<SetupReceipt> Preview(SetupRequest request, SetupEditor editor)
    {
        var draft = await editor.Preview(request.Version, request.Tables);
        return new SetupReceipt(draft.Follows, draft.Changes, draft.Warnings, draft.Effects);
    }

    private static async Task<IResult> Save(SetupRequest request, HttpContext http, SetupEditor editor)
    {
        var by = http.User.Identity!.Name ?? RulingText.Name(request.Name);
        var draft = await editor.Preview(request.Version, request.Tables);
        var (setup, isNew) = await editor.Save(draft, by);
        return Results.Json(
            new SetupReceipt(setup.Version, draft.Changes, draft.Warnings, draft.Effects),
            statusCode: isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private static async Task<Setup> Find(int version, SetupRepository setups) =>
        await setups.Find(version) ?? throw new NotFoundException($"there is no setup {version}");

    /// <param name="Version">The version that the change was made to.</param>
    /// <param name="Tables">By name: sites, fleets, trucks, bans or distances.</param>
    /// <param name="Name">Who is changing it. Needed only until access tokens are set up; after that, the token's name is recorded.</param>
    internal sealed record SetupRequest(int Version, IReadOnlyDictionary<string, TableEdit> Tables, string? Name = null);

    /// <param name="Version">The latest version, after this request.</param>
    /// <param name="Effects">Warnings of what the change means for feeds, orders, bans, rates and tokens.</param>
    internal sealed record SetupReceipt(
        int Version, IReadOnlyList<TableChange> Changes, IReadOnlyList<InputProblem> Warnings, IReadOnlyList<InputProblem> Effects);

    /// <param name="Source">Null for a version that release 0.1.0 stored.</param>
    /// <param name="ChangedFiles">Those that were added, changed or removed.</param>
    internal sealed record SetupView(
        int Version, DateTimeOffset StoredAt, SetupSource? Source, string? By, IReadOnlyList<string> Files, IReadOnlyList<string> ChangedFiles);

    /// <param name="Titles">The lines above the header.</param>
    /// <param name="Columns">What each cell of the header is read as. Null for a column that is kept, but not used.</param>
    /// <param name="AbsentColumns">The documented columns that it does not have.</param>
    internal sealed record TableView(
        IReadOnlyList<string[]> Titles, string[] Header, IReadOnlyList<string[]> Rows, IReadOnlyList<ColumnView?> Columns,
        IReadOnlyList<string> AbsentColumns);

    /// <param name="IsInStandardUnit">False if the header names another unit, such as kg.</param>
    internal sealed record ColumnView(string Name, bool IsInStandardUnit);
}
