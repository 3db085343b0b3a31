using System.CommandLine;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;

namespace CwPipeline.Host.Commands;

internal sealed class BackupCommand : StoreCommand
{
    private readonly Option<string> output = new("--out") { Description = "The file to write. It must be new.", HelpName = "FILE", Required = true };

    public BackupCommand()
        : base("backup", "Copy the whole store to one file, while the services run.")
    {
        Add(output);
        SetStoreAction(this, Backup);
    }

    private async Task<ExitCode> Backup(CommandContext context)
    {
        var path = context.Args.GetRequiredValue(output);
        var chain = await context.Get<SqliteBackup>().Write(path, copy => new AuditLog(copy).All());
        context.Output.WriteLine($"Wrote {path}, with {chain.Count} {(chain.Count == 1 ? "decision" : "decisions")}.");
        context.Output.WriteLine($"Head: {ChainCheck.Head(chain)}");
        return ExitCode.Done;
    }
}
