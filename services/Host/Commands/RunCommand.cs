using System.CommandLine;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

internal sealed class RunCommand : PipelineCommand
{
    private readonly SwarmOptions swarm;

    public RunCommand()
        : base("run", "Do the night's job: design the fees, then write dispatch orders and a report.") => swarm = new SwarmOptions(this);

    protected override Func<PipelineSession, Task<ExitCode>> Prepare(ParseResult args)
    {
        var settings = swarm.Read(args);
        return session => session.RunOnce(session.Request(Job.Design) with { Swarm = settings });
    }
}
