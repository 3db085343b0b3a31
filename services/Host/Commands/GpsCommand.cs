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
        Description = "The zone of the traces' times that have no offset. By default, the one that a file names, or else the scenario's.",
        HelpName = "ZONE",
    };

    private readonly Option<string> dateOrder = new("--date-order") { Description = "How to read a date such as 3/2/2026.", HelpName = "dmy|mdy" };
    private readonly Option<DateOnly?> date = CommonOptions.Date();

    public GpsCommand()
        : base("gps", "Find stops in GPS traces, and from them loads moved, driving and service times, traffic, places to inspect and new sites.")
    {
        Add(inputs);
        date.Description = "The service day of traces that have only times of day.";
        Array.ForEach<Option>([output, plan, datum, columns, zone, dateOrder, date], Options.Add);
        SetStoreAction(this, Run, mayCreate: true);
    }

    /// <summary>The dates of the scenario's demand. Traces need no demand, so a folder without a sound one has none.</summary>
    private static List<DateOnly> DemandDays(IReadOnlyList<NamedFile> files)
    {
        try
        {
            return [.. ScenarioReader.ReadEveryDay(files, new ProblemList()).Select(day => day.Date)];
        }
        catch (BadInputException)
        {
            return [];
        }
    }

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, problems) = (context.Args, new ProblemList());
        var (paths, folder) = (args.GetRequiredValue(inputs), args.GetRequiredValue(output));
        var options = new TraceOptions(
            args.GetValue(datum), args.GetValue(columns), args.GetValue(zone), args.GetValue(dateOrder), args.GetValue(date));
        OutputFolder.CheckPath(folder);
        var files = Directory.Exists(paths[0]) && InputFiles.OfScenario(paths[0]).Count > 0 ? InputFiles.OfScenario(paths[0], problems) : [];
        var city = files.Count > 0 ? ScenarioReader.ReadSetup(files, problems) : WithoutSites(options);
        var orders = args.GetValue(plan) is not { } dispatch ? null
            : files.Count > 0 ? DispatchReader.Read(InputFiles.Read(dispatch), city, problems)
            : throw new BadInputException("--plan needs the scenario folder as the first argument");
        var traces = TraceFiles.In(paths.Skip(files.Count == 0 ? 0 : 1), problems);
        problems.Warnings.ToList().ForEach(args.InvocationConfiguration.Error.WriteLine);
        if (traces.Count == 0)
        {
            throw new BadInputException("no trace is given");
        }

        var days = options.Day is { } day ? [day]
            : orders is { Orders: [_, ..] } ? [.. orders.Orders.Select(order => Survey.DateOf(order.Depart, city.Settings)).Distinct()]
            : DemandDays(files);
        var survey = Survey.Of(traces, city with { Settings = options.ApplyTo(city.Settings) }, days);
        var tables = new SurveyTables(survey, orders);
        await context.Get<RoadRepository>().SaveTrips(survey.Trips());
        var written = tables.Files();
        OutputFolder.Write(folder, written);
        context.Output.WriteLine(tables.Synopsis());
        context.Output.WriteLine($"Wrote {string.Join(", ", written.Select(file => file.Name))} to {folder}.");
        return ExitCode.Done;
    }

    /// <summary>Without a scenario, the results are in the traces' own zone.</summary>
    private static Scenario WithoutSites(TraceOptions options) =>
        new(default, options.TimeZone is { } name ? new Settings { TimeZone = name } : new Settings(), [], [], [], null);
}
