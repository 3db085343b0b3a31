using System.CommandLine;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Benchmarks;

/// <summary>Times the solver's two hot loops, primal-dual iteration and pricing, on a relaxation that has converged.</summary>
public class KernelBenchmark
{
    private const int Iterations = 250;

    private LpRelaxation relaxation = null!;
    private PartialPlan day = null!;

    [Params("district", "city")]
    public string Kind { get; set; } = "";

    [GlobalSetup]
    public void Settle()
    {
        using var runner = new CwRunner(null);
        var scenario = ScenarioReader.Read(InputFiles.OfScenario(runner.Generate(SyntheticDistrict.Kinds[Kind])), null, new ProblemList());
        var network = TimeSpaceNetwork.Build(scenario, scenario.Roads!);
        var model = new CarrierModel(network, Objective.Of(network, Scheme.Market, Goal.MostProfit));
        (relaxation, day) = (new LpRelaxation(model), new PartialPlan(model, []));
        relaxation.Solve(day, new Deadline(null, CancellationToken.None));
    }

    [Benchmark]
    public void Epoch() => relaxation.Iterate(day, Iterations);

    [Benchmark]
    public double PriceEveryLeg() => relaxation.Reprice(day);

    internal static Command Command()
    {
        var command = new Command("kernel", "Measure the solver's loops and what they allocate, with BenchmarkDotNet.");
        command.SetAction(_ => BenchmarkRunner.Run<KernelBenchmark>(DefaultConfig.Instance
            .AddJob(BenchmarkDotNet.Jobs.Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)).AddDiagnoser(MemoryDiagnoser.Default)
            .WithOptions(ConfigOptions.DisableOptimizationsValidator).WithArtifactsPath(Path.Combine("out", "kernel"))));
        return command;
    }
}
