using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Drill;

namespace CwPipeline.Benchmarks;

internal sealed partial class SolversBenchmark : Command
{
    private const int Repeats = 3;

    public SolversBenchmark()
        : base("solvers", "Time the fee search on a private RabbitMQ with one solver process and with two, each held to one thread.")
    {
        var scenario = new Argument<DirectoryInfo>("SCENARIO").AcceptExistingOnly();
        Arguments.Add(scenario);
        SetAction((line, _) => Run(line.GetRequiredValue(scenario).FullName));
    }

    private static async Task Run(string scenario)
    {
        using var broker = new PrivateBroker();
        await broker.Start();
        using var deployment = new Deployment(broker.Address, scenario);
        Deployment.Roles.Where(role => role != "lower-level-solver").ToList().ForEach(role => deployment.Add(role));
        Console.WriteLine("| Solvers | Default search | Swarm of 40, 3 rounds |\n|---|---|---|");
        for (var solvers = 1; solvers <= 2; solvers++)
        {
            deployment.Settings["DOTNET_PROCESSOR_COUNT"] = "1";
            deployment.Add("lower-level-solver");
            deployment.Settings.Remove("DOTNET_PROCESSOR_COUNT");
            await deployment.UntilHealthy();

            // The first run compiles the code, which a service does once in its life.
            await Search();
            Console.WriteLine($"| {solvers} | {await Median():0.0} s | {await Median("--method", "mopso", "--rounds", "3"):0.0} s |");
        }

        async Task<double> Median(params string[] options)
        {
            List<double> seconds = [];
            while (seconds.Count < Repeats)
            {
                seconds.Add(await Search(options));
            }

            return seconds.Order().ElementAt(Repeats / 2);
        }

        async Task<double> Search(params string[] options)
        {
            var (code, output) = await deployment.Cw(["run", scenario, "--out", deployment.PathOf("out"), .. options]);
            return code == 0
                ? double.Parse(SearchTime().Match(output).Groups[1].Value, CultureInfo.InvariantCulture)
                : throw new InvalidOperationException(output);
        }
    }

    [GeneratedRegex(@"answers and ([\d.]+) s")]
    private static partial Regex SearchTime();
}
