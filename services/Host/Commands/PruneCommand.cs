using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Nights.Retention;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class PruneCommand : StoreCommand
{
    private readonly Option<double?> keepDays = CommonOptions.Number(
        "--keep-days", "DAYS", 0, 36_500, "Delete what is older and no audit needs. By default Cw:RetentionDays, or else nothing is deleted.");

    public PruneCommand()
        : base("prune", "Make the store smaller, and keep all that the audit needs.")
    {
        Add(keepDays);
        SetStoreAction(this, Prune);
    }

    private async Task<ExitCode> Prune(CommandContext context)
    {
        var (database, documents) = (context.Get<Database>(), context.Get<DocumentStore>());
        var before = await database.Space();
        if ((context.Args.GetValue(keepDays) ?? context.Get<PlatformOptions>().RetentionDays) is { } days)
        {
            var pruned = await context.Get<RetentionService>().Prune(TimeSpan.FromDays(days))
                ?? throw new UnavailableException("nothing was deleted, since a run is under way; wait for it, or see cw runs");
            context.Output.WriteLine($"Deleted runs that decided nothing: {pruned.Runs:N0}. Deleted documents: {pruned.Documents:N0}.");
        }

        foreach (var (id, _) in await documents.List())
        {
            await documents.Compress(id);
        }

        await database.Shrink();
        context.Output.WriteLine($"The store held {before.UsedBytes / 1e6:N1} MB, and now holds {(await database.Space()).UsedBytes / 1e6:N1} MB.");
        return ExitCode.Done;
    }
}
