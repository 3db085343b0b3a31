using CwPipeline.Core;
using CwPipeline.Domain;

try
{
    var scenario = ScenarioFolder.Load(args is [var folder] ? folder : "samples/small");
    var options = new PlannerOptions { Seed = 1, TimeLimit = TimeSpan.FromMinutes(10) };

    // The carrier's most profitable plan at the market fee.
    var market = Planner.Plan(scenario, options: options);
    Console.WriteLine($"Profit {market.Figures.Profit:0} of at most {Math.Ceiling(market.ProfitBound)}");

    // The fees that cut its pollution, and the orders to give out under them.
    var design = Planner.DesignFees(scenario, options);
    var (before, after) = (design.Baseline.Figures, design.Response.Figures);
    Console.WriteLine($"Pollution {before.Pollution:0} falls to {after.Pollution:0} for a subsidy of {after.Subsidy:0}");

    // A truck breaks down during the shift.
    var orders = design.Dispatch.Plan;
    var request = new ReplanRequest(At: "09:00", Breakdowns: [new Breakdown(orders.Orders[0].Truck)]);
    var replan = Planner.Replan(scenario, orders, request, design.Scheme, options);
    Console.WriteLine($"New orders for {string.Join(", ", replan.ChangedTrucks)}");

    // Any plan can be checked, a person's included.
    var verdict = Planner.Check(replan.Scenario, replan.Plan, design.Scheme);
    Console.WriteLine($"Broken rules: {verdict.Violations.Count}");
    return 0;
}
catch (BadInputException error)
{
    foreach (var problem in error.Problems)
    {
        Console.Error.WriteLine($"{problem.Code} {problem.File} {problem.Row}: {problem.Cause}. {problem.Remedy}");
    }

    return 2;
}
