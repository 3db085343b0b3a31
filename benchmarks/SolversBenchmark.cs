using System.CommandLine;
using System.Globalization;
using CwPipeline.Drill;

namespace CwPipeline.Benchmarks;

internal sealed class SolversBenchmark : Command
{
    private const int Repeats = 5;

    /// <summary>The first runs are not timed, since they include JIT compilation, which a long-running service pays for only once.</summary>
    private const int WarmUps = 2;

    public SolversBenchmark()
        : base("solvers", "Time the fee search on a private RabbitMQ with one solver process and with two, each held to one thread.")
    {
        var scenario = new Argument<DirectoryInfo>("SCENARIO").AcceptExistingOnly();
        Arguments.Add(scenario);
        SetAction((parseResult, _) => Run(parseResult.GetRequiredValue(scenario).FullName));
    }

    private static async Task Run(string scenario)
    {
        using PrivateBroker first = new(), second = new();
        await Task.WhenAll(first.Start(), second.Start());
        using Deployment one = Deploy(first, scenario, solvers: 1), two = Deploy(second, scenario, solvers: 2);
        await Task.WhenAll(one.UntilHealthy(), two.UntilHealthy());

        // Alternate between the two, so that noise from the machine affects both alike.
        List<(double One, double Two)> pairs = [];
        while (pairs.Count < WarmUps + Repeats)
        {
            pairs.Add((await TimeSearch(one, scenario), await TimeSearch(two, scenario)));
        }

        Console.WriteLine("| | Median | Least | Most |\n|---|---|---|---|");
        Print("One solver", "0.0 s", pair => pair.One);
        Print("Two solvers", "0.0 s", pair => pair.Two);
        Print("Speed-up", "0.00", pair => pair.One / pair.Two);

        void Print(string name, string format, Func<(double One, double Two), double> figure)
        {
            var figures = pairs.Skip(WarmUps).Select(figure).Order().Select(value => value.ToString(format, CultureInfo.InvariantCulture)).ToList();
            Console.WriteLine($"| {name} | {figures[Repeats / 2]} | {figures[0]} | {figures[^1]} |");
        }
    }

    private static Deployment Deploy(PrivateBroker broker, string scenario, int solvers)
    {
        var deployment = new Deployment(broker.Address, scenario);
        Deployment.Roles.Where(role => role != "lower-level-solver").ToList().ForEach(role => deployment.Add(role));
        deployment.Settings["DOTNET_PROCESSOR_COUNT"] = "1";
        Enumerable.Repeat("lower-level-solver", solvers).ToList().ForEach(role => deployment.Add(role));
        deployment.Settings.Remove("DOTNET_PROCESSOR_COUNT");
        return deployment;
    }

    private static async Task<double> TimeSearch(Deployment deployment, string scenario)
    {
        var (code, output) = await deployment.RunCommand("run", scenario, "--out", deployment.PathOf("out"));
        return code == 0 ? ProgressParser.SearchSeconds(output) : throw new InvalidOperationException(output);
    }
}
