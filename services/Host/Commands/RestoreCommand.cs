using System.CommandLine;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;

namespace CwPipeline.Host.Commands;

internal sealed class RestoreCommand : StoreCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A file that cw backup wrote." };

    public RestoreCommand()
        : base("restore", "Fill a new store from a backup.")
    {
        Add(file);
        SetStoreAction(this, Restore, mayCreate: true);
    }

    private async Task<ExitCode> Restore(CommandContext context)
    {
        await context.Get<SqliteBackup>().Restore(context.Args.GetRequiredValue(file));
        var chain = await context.Get<AuditLog>().All();
        context.Output.WriteLine(
            $"Restored {context.Get<Database>().Name}, with {chain.Count} {(chain.Count == 1 ? "decision" : "decisions")}. " +
            "Check it with cw audit verify.");
        context.Output.WriteLine($"Head: {ChainCheck.Head(chain)}");
        return ExitCode.Done;
    }
}
