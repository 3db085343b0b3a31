using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver.Exact;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

/// <summary>Writes the carrier's model for an external solver. It needs no store and calls no service.</summary>
internal sealed class ExportCommand : Command
{
    private readonly Argument<string> scenario = CommonOptions.Scenario();
    private readonly Option<string> output = CommonOptions.Out("The folder for model.mps, model.lp and names.csv.");
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> date = CommonOptions.Date();
    private readonly Option<string> roads = new("--roads")
    {
        Description = "A run's roads.csv, in place of the scenario's distances.",
        HelpName = "FILE"
    };

    public ExportCommand()
        : base("export", "Write the carrier's whole time-space model as MPS and LP, for any other solver.")
    {
        Add(scenario);
        Array.ForEach<Option>([output, fees, date, roads], Options.Add);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var (problems, console, folder) = (new ProblemList(), args.InvocationConfiguration, args.GetRequiredValue(output));
        OutputFolder.CheckPath(folder);
        var day = ScenarioReader.Read(InputFiles.OfScenario(args.GetRequiredValue(scenario), problems), args.GetValue(date), problems);
        var scheme = new SchemeReader(day, problems, enforcesRanges: true).Read(InputFiles.OfScheme(args.GetValue(fees), problems));
        var network = TimeSpaceNetwork.Build(day, PlanFiles.ReadRoads(args.GetValue(roads), day, problems));
        problems.Warnings.ToList().ForEach(console.Error.WriteLine);
        var files = ModelExport.Files(network, scheme);
        OutputFolder.Write(folder, files);
        console.Output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {folder}: {network.Arcs():N0} arcs.");
    }
}
