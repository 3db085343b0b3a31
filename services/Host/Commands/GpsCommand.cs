using System.CommandLine;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Roads;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class GpsCommand : StoreCommand
{
    private readonly Argument<string[]> inputs = new("[SCENARIO] TRACE")
    {
        Description = "A scenario folder, for its sites and fleets; then CSV or GPX traces, or folders of them. Without one, only stops are found.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = CommonOptions.Out("The folder for the results.");
    private readonly Option<string> plan = new("--plan") { Description = "The dispatch.csv to count the loads against.", HelpName = "FILE" };
    private readonly Option<string> datum = new("--datum") { Description = "The traces' datum. [default: wgs84]", HelpName = "wgs84|gcj02" };

    private readonly Option<string> columns = new("--columns")
    {
        Description = "Which column is which, by number or by header, as in truck=1,time=2,lat=5,lon=6.",
        HelpName = "LIST",
    };

    private readonly Option<string> zone = new("--time-zone")
    {
        Description = "The zone of times without an offset, and of the results. By default, the scenario's.",
        HelpName = "ZONE",
    };

    public GpsCommand()
        : base("gps", "Find stops in GPS traces, and from them loads moved, driving and service times, traffic, places to inspect and new sites.")
    {
        Add(inputs);
        Array.ForEach<Option>([output, plan, datum, columns, zone], Options.Add);
        SetStoreAction(this, Run, mayCreate: true);
    }

    private static IEnumerable<string> TraceFiles(string path) => !Directory.Exists(path)
        ? File.Exists(path) ? [path] : throw new BadInputException($"{path}: there is no such file or folder")
        : Directory.GetFiles(path).Where(file => InputFiles.HasTableExtension(file) || InputFiles.NameEquals(Path.GetExtension(file), ".gpx"))
            .Order(StringComparer.Ordinal);

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, problems) = (context.Args, new ProblemList());
        var (paths, folder) = (args.GetRequiredValue(inputs), args.GetRequiredValue(output));
        OutputFolder.CheckPath(folder);
        var files = Directory.Exists(paths[0]) ? InputFiles.OfScenario(paths[0]) : [];
        var city = files.Count == 0 ? new Scenario(default, new Settings(), [], [], [], null) : ScenarioReader.ReadSetup(files, problems);
        var orders = args.GetValue(plan) is not { } dispatch ? null
            : files.Count > 0 ? DispatchReader.Read(InputFiles.Read(dispatch), city, problems)
            : throw new BadInputException("--plan needs the scenario folder as the first argument");
        var traces = paths.Skip(files.Count == 0 ? 0 : 1).SelectMany(TraceFiles).Select(path => (path, Path.GetFileName(path))).ToList();
        if (traces.Count == 0)
        {
            throw new BadInputException("no trace is given");
        }

        problems.Warnings.ToList().ForEach(args.InvocationConfiguration.Error.WriteLine);
        var survey = Survey.Of(traces, city with { Settings = WithOverrides(city.Settings, args) });
        var tables = new SurveyTables(survey, orders);
        await context.Get<RoadRepository>().SaveTrips(survey.Trips());
        var written = tables.Files();
        OutputFolder.Write(folder, written);
        context.Output.WriteLine(tables.Synopsis());
        context.Output.WriteLine($"Wrote {string.Join(", ", written.Select(file => file.Name))} to {folder}.");
        return ExitCode.Done;
    }

    private Settings WithOverrides(Settings settings, ParseResult args) => settings with
    {
        Gps = TraceOptions.Adjust(settings.Gps, args.GetValue(datum), args.GetValue(columns)),
        TimeZone = args.GetValue(zone) is not { } name ? settings.TimeZone
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out _) ? name
            : throw new BadInputException($"--time-zone is '{name}', and must be a time zone such as Asia/Shanghai"),
    };
}
