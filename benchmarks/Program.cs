using System.CommandLine;
using System.Globalization;
using CwPipeline.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await new RootCommand("Measures cw on generated districts.") { new GenerateCommand(), new PlanBenchmark(), new DesignBenchmark() }.Parse(args).InvokeAsync();
