using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

internal sealed class PlanCommand : PipelineCommand
{
    private readonly Option<string> fees = CommonOptions.Fees();

    public PlanCommand()
        : base("plan", "Find the carrier's most profitable plan, at the market fee or under a given scheme.") => Options.Add(fees);

    protected override Func<PipelineSession, Task<ExitCode>> Prepare(ParseResult args) => session => session.RunOnce(session.Request(Job.Plan));

    protected override IReadOnlyList<NamedFile> SchemeFiles(ParseResult args, ProblemList problems)
    {
        if (args.GetValue(fees) is null && File.Exists(Path.Combine(ScenarioFolder(args), "fees.csv")))
        {
            problems.Add(ProblemCode.UnreadFile, "fees.csv", "the file is not read, so the market fee applies; name it with --fees");
        }

        return InputFiles.OfScheme(args.GetValue(fees), problems);
    }
}
