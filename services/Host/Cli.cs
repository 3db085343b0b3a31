using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Host.Commands;
using CwPipeline.Platform.Messaging;

namespace CwPipeline.Host;

/// <summary>The command line: results go to the output, and progress and errors to the error stream.</summary>
internal static class Cli
{
    private const string Description = """
        Designs treatment fees for construction waste, and plans every truck's day under them.

        Exit codes: 0 done; 1 a check failed; 2 bad input or usage; 3 planned, but some demand
        cannot be met; 4 a service, solver or store is unavailable; 70 a bug in cw; 130 interrupted.
        """;

    public static RootCommand Root() => new(Description)
    {
        new InitCommand(), new CheckCommand(), new RunCommand(), new DesignCommand(), new PlanCommand(), new ReplanCommand(),
        new VerifyCommand(), new SweepCommand(), new ExportCommand(), new GpsCommand(), new ServeCommand(), new SetupCommand(),
        new NightsCommand(), new LogCommand(), new TariffsCommand(), new BansCommand(), new RunsCommand(), new AlertsCommand(), new AuditCommand(),
        new SettleCommand(), new TicketsCommand(), new RepriceCommand(), new StatementsCommand(), new PeriodsCommand(), new PaymentsCommand(),
        new TokenCommand(), new HealthCommand(), new BackupCommand(), new RestoreCommand(), new PruneCommand(),
    };

    public static async Task<int> Run(string[] args, TextWriter output, TextWriter errors, CancellationToken cancellation = default)
    {
        errors = TextWriter.Synchronized(errors);

        // Response files are turned off, since a path may begin with @.
        var parseResult = Root().Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parseResult.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return Fail(ExitCode.BadInput, string.Join('\n', parseResult.Errors.Select(error => error.Message).Append("See cw --help.")));
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
            };
            return await parseResult.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitCode.Cancelled, "interrupted; the run in hand wrote nothing");
        }
        catch (Exception error) when (ExitCodeFor(error) is { } code)
        {
            return Fail(code, error.Message);
        }
        catch (Exception error)
        {
            return Fail(ExitCode.InternalError, InternalErrorException.Describe(parseResult.CommandResult.Command.Name, error));
        }

        int Fail(ExitCode code, string message)
        {
            foreach (var text in message.Split('\n'))
            {
                errors.WriteLine($"cw: {text}");
            }

            return (int)code;
        }
    }

    private static ExitCode? ExitCodeFor(Exception error) => error switch
    {
        BadInputException => ExitCode.BadInput,
        CheckFailedException => ExitCode.CheckFailed,
        UnavailableException => ExitCode.Unavailable,
        InternalErrorException => ExitCode.InternalError,
        _ => RunFailures.IsOfTheMachine(error) ? ExitCode.Unavailable : null,
    };
}
