using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host.Commands;

/// <summary>The base of commands that use the store. It adds <c>--data</c> and <c>--config</c>, which subcommands inherit.</summary>
internal abstract class StoreCommand : Command
{
    protected StoreCommand(string name, string description)
        : base(name, description) => Store = new StoreOptions(this);

    protected StoreOptions Store { get; }

    protected static string Time(DateTimeOffset? time) => time is null ? "-" : $"{time:yyyy-MM-dd HH:mm:ss}Z";

    /// <summary>Prints aligned columns.</summary>
    protected static ExitCode PrintTable(TextWriter output, string header, IEnumerable<object?[]> rows)
    {
        var lines = rows.Select(row => Array.ConvertAll(row, cell => $"{cell ?? "-"}")).Prepend(header.Split(' ')).ToList();
        var widths = lines[0].Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        lines.ForEach(line => output.WriteLine(string.Join("  ", line.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd()));
        return ExitCode.Done;
    }

    /// <summary>Sets a command's action, which runs with the store open and no bus.</summary>
    protected Command SetStoreAction(Command command, Func<CommandContext, Task<ExitCode>> action, bool mayCreate = false)
    {
        command.SetAction(async (args, cancellation) => (int)await Task.Run(
            async () =>
            {
                await using var services = Store.Open(args, mayCreate);
                return await action(new CommandContext(args, services));
            },
            cancellation).WaitAsync(cancellation));
        return command;
    }

    /// <summary>What a command's action gets: the parsed arguments and the service provider.</summary>
    protected sealed record CommandContext(ParseResult Args, IServiceProvider Services)
    {
        public TextWriter Output => Args.InvocationConfiguration.Output;

        public T Get<T>()
            where T : notnull => ActivatorUtilities.GetServiceOrCreateInstance<T>(Services);
    }
}
