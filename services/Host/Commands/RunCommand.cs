using System.CommandLine;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

internal sealed class RunCommand() : PipelineCommand("run", "Do the night's job: design the fees, then write dispatch orders and a report.")
{
    protected override RunRequest Complete(RunRequest request, ParseResult line) => request with { Job = Job.Design };
}
