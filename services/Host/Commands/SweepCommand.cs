using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Messages;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class SweepCommand : PipelineCommand
{
    private readonly SwarmOptions swarm;

    private readonly Option<string> vary = new("--vary")
    {
        Description = "One of the paper's studies (fee-range, electric-trucks, speed), or any numeric setting, such as maxSubsidy.",
        HelpName = "NAME",
        Required = true,
    };

    private readonly Option<string> values = new("--values")
    {
        Description = "A list such as 10,20,40 or a range such as 20:45:5. A study has the paper's values by default.",
        HelpName = "LIST",
    };

    public SweepCommand()
        : base("sweep", "Do the night's job for each value of one setting, and write a table and charts. Run it again to resume.")
    {
        Array.ForEach<Option>([vary, values], Options.Add);
        swarm = new SwarmOptions(this);
    }

    protected override Func<PipelineSession, Task<ExitCode>> Prepare(ParseResult args)
    {
        var (variations, settings) = (SweepValues.Parse(args.GetRequiredValue(vary), args.GetValue(values)), swarm.Read(args));
        return session => Sweep(session, variations, settings);
    }

    private static async Task<ExitCode> Sweep(PipelineSession session, IReadOnlyList<Variation> variations, SwarmSettings? settings)
    {
        Variations.Check(variations, session.ScenarioFiles, session.Date);
        var folder = new SweepFolder(
            session.Folder, session.ScenarioFiles, $"{session.Date} {session.Seed} {session.TimeLimit} {session.Engine} {settings}");
        foreach (var variation in variations)
        {
            var isDone = folder.HasResult(variation);
            if (!isDone)
            {
                // The time limit applies to each run separately.
                var request = (session with { Started = DateTimeOffset.UtcNow }).Request(Job.Design) with { Swarm = settings, Variation = variation };
                folder.Save(variation, await session.Pipeline.Get<DocumentStore>().GetFiles((await session.Run(request)).OutputFilesId));
            }

            session.Output.WriteLine($"{folder.Describe(variation)}{(isDone ? " (kept from before)" : "")}");
        }

        var meetsDemand = folder.WriteOverview(variations);
        session.Output.WriteLine($"Wrote sweep.csv, sweep.html and a folder for each value to {session.Folder}.");
        return meetsDemand ? ExitCode.Done : ExitCode.DemandUnmet;
    }
}
