using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder to write. No scenario in it is overwritten." };

    public InitCommand()
        : base("init", "Write a small scenario for tomorrow, to edit into your own.")
    {
        Add(folder);
        SetAction(args => Run(args.GetRequiredValue(folder), args.InvocationConfiguration.Output));
    }

    private static void Run(string folder, TextWriter output)
    {
        if (Directory.Exists(folder) && InputFiles.OfScenario(folder) is [var existing, ..])
        {
            throw new BadInputException($"{folder}: it already holds {existing.Name}; name a new folder");
        }

        var files = StarterScenario.Files(DateOnly.FromDateTime(DateTime.Today).AddDays(1));
        files.ToList().ForEach(file => OutputFolder.WriteOne(Path.Combine(folder, file.Name), file.Content));
        output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {folder}. Edit them, then try cw check and cw run.");
    }
}
