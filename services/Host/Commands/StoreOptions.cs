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
    public IConfiguration Configuration(ParseResult args, params (string Key, string? Value)[] flags)
    {
        var path = args.GetValue(config);
        try
        {
            var sources = new ConfigurationBuilder();
            if (path is not null || File.Exists(DefaultFile))
            {
                sources.AddJsonStream(new MemoryStream(File.ReadAllBytes(path ?? DefaultFile)));
            }

            var given = flags.Append((Key: "Cw:Data", Value: args.GetValue(data))).Where(flag => flag.Value is not null);
            return sources.AddEnvironmentVariables().AddInMemoryCollection(given.ToDictionary()).Build();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or FormatException
            or JsonException)
        {
            throw new BadInputException($"{path ?? DefaultFile}: the configuration cannot be read: {error.Message}");
        }
    }

    public CwOptions Read(ParseResult args) => CwOptions.From(Configuration(args));

    /// <summary>Like <see cref="Read"/>, but never creates a store, so that a mistyped folder or database does not look like an empty one.</summary>
    public CwOptions ReadExisting(ParseResult args)
    {
        var options = Read(args);
        options.Platform.MayCreateStore = false;
        return options.Platform.SqlServer is not null || File.Exists(Path.Combine(options.Platform.Data, SqliteEngine.FileName))
            ? options
            : throw new UnavailableException($"there is no store in {options.Platform.Data}; name its folder with --data");
    }

    /// <summary>Builds the store's services, without a bus.</summary>
    public ServiceProvider Open(ParseResult args, bool mayCreate = false) =>
        (mayCreate ? Read(args) : ReadExisting(args)).AddTo(new ServiceCollection()).BuildServiceProvider();
}
