using System.CommandLine;
using System.Text.Json;
using CwPipeline.Domain;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host.Commands;

/// <summary>Where a command and its subcommands find the store and the broker.</summary>
internal sealed class StoreOptions
{
    private const string DefaultFile = "appsettings.json";

    private readonly Option<string> data = new("--data")
    {
        Description = "The folder of the embedded store. By default, cwpipeline in your local application data.",
        HelpName = "DIR",
        Recursive = true,
    };

    private readonly Option<string> config = new("--config")
    {
        Description = "A JSON configuration file. By default, appsettings.json in the current folder, if there is one.",
        HelpName = "FILE",
        Recursive = true,
    };

    public StoreOptions(Command command) => Array.ForEach<Option>([data, config], command.Options.Add);

    /// <summary>The file, then the environment, then the command line: each overrides those before it.</summary>
    public IConfiguration Configuration(ParseResult line, params (string Key, string? Value)[] flags)
    {
        var path = line.GetValue(config);
        try
        {
            var sources = new ConfigurationBuilder();
            if (path is not null || File.Exists(DefaultFile))
            {
                sources.AddJsonStream(new MemoryStream(File.ReadAllBytes(path ?? DefaultFile)));
            }

            var given = flags.Append((Key: "Cw:Data", Value: line.GetValue(data))).Where(flag => flag.Value is not null);
            return sources.AddEnvironmentVariables().AddInMemoryCollection(given.ToDictionary()).Build();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or FormatException
            or JsonException)
        {
            throw new BadInputException($"{path ?? DefaultFile}: the configuration cannot be read: {error.Message}");
        }
    }

    public CwOptions Read(ParseResult line) => CwOptions.From(Configuration(line));

    /// <summary>For a command that reads, to which a mistyped folder would otherwise look like an empty store.</summary>
    public CwOptions Existing(ParseResult line) =>
        Read(line) is var options
            && (options.Platform.SqlServer is not null || File.Exists(Path.Combine(options.Platform.Data, SqliteEngine.FileName)))
            ? options
            : throw new UnavailableException($"there is no store in {options.Platform.Data}; name its folder with --data");

    /// <summary>For a command that needs no bus.</summary>
    public ServiceProvider Open(ParseResult line, bool mayCreate = false) =>
        (mayCreate ? Read(line) : Existing(line)).AddTo(new ServiceCollection()).BuildServiceProvider();
}
