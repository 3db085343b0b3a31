using System.CommandLine;
using System.Globalization;
using CwPipeline.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var root = new RootCommand("Generates scenarios and measures cw.")
{
    new GenerateCommand(), new PlanBenchmark(), new EnginesBenchmark(), new DesignBenchmark(), new SolversBenchmark(),
    new TariffBenchmark(), KernelBenchmark.Command(), new GpsBenchmark(), new SettlementBenchmark(), new LedgerBenchmark(),
    new BoardBenchmark(), new VersusBenchmark(), CwRunner.ProgramOption,
};
return await root.Parse(args).InvokeAsync();
