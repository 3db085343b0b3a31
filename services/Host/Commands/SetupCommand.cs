using System.CommandLine;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class SetupCommand : StoreCommand
{
    private readonly Argument<string> scenario = new("SCENARIO") { Description = "A scenario folder. Its demand is left out: that comes in feeds." };
    private readonly Argument<int> version = new("VERSION");
    private readonly Option<string> output = CommonOptions.Out("The folder for its files.");
    private readonly Option<string> by = new("--by") { Description = "Who is changing it. By default, your user name.", HelpName = "NAME" };

    public SetupCommand()
        : base("setup", "Keep the sites, fleets, distances and settings that nights are planned with.")
    {
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("list", "List the versions."), List));
        Add(SetStoreAction(new Command("store", "Check a folder and store it as the latest version.") { scenario, by }, Save, mayCreate: true));
        Add(SetStoreAction(new Command("export", "Write a version's files as they were given.") { version, output }, Export));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output, "VERSION STORED ZONE FILES SOURCE BY", await Task.WhenAll(
            (await context.Get<SetupRepository>().All()).Select(async setup => new object?[]
            {
                setup.Version, Time(setup.StoredAt), setup.Settings.TimeZone,
                string.Join(' ', (await context.Get<DocumentStore>().Get<FileSet>(setup.FilesId)).Files.Select(file => file.Name)),
                setup.Author?.Source.ToString().ToLowerInvariant(), setup.Author?.Name,
            })));

    private async Task<ExitCode> Save(CommandContext context)
    {
        var problems = new ProblemList();
        var setupFiles = SetupFiles.Read(context.Args.GetRequiredValue(scenario), problems);
        problems.Warnings.ToList().ForEach(context.Args.InvocationConfiguration.Error.WriteLine);
        var (setups, name) = (context.Get<SetupRepository>(), context.Args.GetValue(by));
        var author = new SetupAuthor(SetupSource.Command, name is null ? Environment.UserName : RulingText.Name(name));
        var (setup, isNew) = await setups.Store(setupFiles.Files, setupFiles.Settings, mayGoBack: true, author);
        if (isNew && await setups.Find(setup.Version - 1) is { Author: { Source: SetupSource.Console } editor } replaced)
        {
            await context.Args.InvocationConfiguration.Error.WriteLineAsync(
                $"warning: this replaces setup {replaced.Version}, which {editor.Name} made in the console; cw setup export still writes its files");
        }

        context.Output.WriteLine(
            isNew ? $"Stored setup {setup.Version}. Nights that start from now on use it." : $"It equals setup {setup.Version}.");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Export(CommandContext context)
    {
        var (number, folder) = (context.Args.GetRequiredValue(version), context.Args.GetRequiredValue(output));
        var setup = (await context.Get<SetupRepository>().All()).FirstOrDefault(setup => setup.Version == number)
            ?? throw new BadInputException($"there is no setup {number}; cw setup lists them");
        OutputFolder.Write(folder, await context.Get<DocumentStore>().GetFiles(setup.FilesId));
        context.Output.WriteLine($"Wrote setup {number} to {folder}.");
        return ExitCode.Done;
    }
}
