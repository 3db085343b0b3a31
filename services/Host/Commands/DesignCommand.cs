using System.CommandLine;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

internal sealed class DesignCommand : PipelineCommand
{
    private readonly Option<string> own = new("--fees")
    {
        Description = "Judge this fees.csv, with any bonuses.csv and charges.csv beside it, instead of designing a scheme.",
        HelpName = "FILE",
    };

    private readonly Option<string> inForce = new("--in-force")
    {
        Description = "The fees.csv of the tariff in force. The design keeps its figures where that costs little.",
        HelpName = "FILE",
    };

    public DesignCommand()
        : base("design", "Design one tariff for all the dates in the demand, and prove how good it is.", isForOneDay: false) =>
        Array.ForEach([own, inForce], Options.Add);

    protected override Func<PipelineSession, Task<ExitCode>> Prepare(ParseResult args) =>
        args.GetValue(own) is not null && args.GetValue(inForce) is not null
            ? throw new BadInputException("--fees judges a scheme and --in-force guides a design, so give only one")
            : session => session.RunOnce(session.Request(Job.Tariff) with { Tariff = new TariffRequest(args.GetValue(own) is not null) });

    protected override IReadOnlyList<NamedFile> SchemeFiles(ParseResult args, ProblemList problems)
    {
        var path = args.GetValue(own) ?? args.GetValue(inForce);
        if (path is null && File.Exists(Path.Combine(ScenarioFolder(args), "fees.csv")))
        {
            problems.Add(ProblemCode.UnreadFile, "fees.csv", "the file is not read; name it with --in-force or --fees");
        }

        return InputFiles.OfScheme(path, problems);
    }
}
