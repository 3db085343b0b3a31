using System.Text;
using System.Text.Json.Nodes;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;

namespace CwPipeline.Core.Inputs;

/// <summary>Applies a sweep's <see cref="Variation"/> to a scenario, with the same validation as the scenario's files get.</summary>
internal static class Variations
{
    /// <summary>Validates every value before the sweep starts, so that a bad one does not fail it hours later.</summary>
    public static void Check(IEnumerable<Variation> variations, IReadOnlyList<NamedFile> files, DateOnly? date)
    {
        var scenario = ScenarioReader.Read(files, date, new ProblemList());
        foreach (var variation in variations)
        {
            Apply(variation, scenario);
        }
    }

    public static Scenario Apply(Variation variation, Scenario scenario)
    {
        // A shorter shift, for one, may no longer fit a site's service.
        var (varied, problems) = (Varied(variation, scenario), new ProblemList());
        new RuleChecks(varied, problems).CheckAll();
        problems.ThrowIfAny();
        return varied;
    }

    private static Scenario Varied(Variation variation, Scenario scenario) => variation.Name switch
    {
        Variation.FeeRange => Set(scenario, new JsonObject
        {
            ["maxFee"] = variation.Value,
            ["minFee"] = variation.Value - (scenario.Settings.MaxFee - scenario.Settings.MinFee),
        }),
        Variation.ElectricTrucks => WithElectricTrucks(scenario, variation.Value),
        Variation.Speed => AtSpeed(scenario, variation.Value),
        var name when name.Split('.', 2) is [var group, var member] =>
            Set(scenario, new JsonObject { [group] = new JsonObject { [member] = variation.Value } }),
        var name => Set(scenario, new JsonObject { [name] = variation.Value }),
    };

    private static Scenario Set(Scenario scenario, JsonObject change)
    {
        var problems = new ProblemList();
        var settings = new SettingsReader(new NamedFile("--vary", Encoding.UTF8.GetBytes(change.ToJsonString())), problems).Read(scenario.Settings);
        problems.ThrowIfAny();
        return scenario with { Settings = settings };
    }

    private static Scenario AtSpeed(Scenario scenario, double speedKmh)
    {
        var factor = speedKmh / scenario.Settings.SpeedKmh;
        return Set(scenario, new JsonObject { ["speedKmh"] = speedKmh }) with
        {
            Fleets = [.. scenario.Fleets.Select(fleet => fleet with { DrivingCostPerHour = fleet.DrivingCostPerHour * factor })],
            Roads = scenario.Roads is { } table
                ? table with { Roads = [.. table.Roads.Select(road => road with { Minutes = road.Minutes / factor })] }
                : null,
        };
    }

    /// <summary>Shares the total among the electric fleets in proportion to their sizes. Their trucks are then no longer the listed ones.</summary>
    private static Scenario WithElectricTrucks(Scenario scenario, double total)
    {
        var electric = scenario.Fleets.Where(fleet => fleet.Power == Power.Electric).ToList();
        if (electric.Count == 0 || !double.IsInteger(total) || total is < 0 or > InputLimits.Trucks)
        {
            throw new BadInputException(electric.Count == 0
                ? "--vary: the scenario has no electric fleet"
                : $"--vary: electric-trucks is {total}, and must be a whole number from 0 to {InputLimits.Trucks}");
        }

        return scenario with
        {
            Fleets = [.. scenario.Fleets.Select(fleet =>
                electric.IndexOf(fleet) is >= 0 and var at ? fleet with { Trucks = UpTo(at + 1) - UpTo(at) } : fleet)],
            Trucks = [.. scenario.Trucks.Where(truck => !electric.Exists(fleet => fleet.Id == truck.Fleet))],
        };

        int UpTo(int count) => (int)Math.Round(total * electric.Take(count).Sum(Weight) / electric.Sum(Weight));

        static double Weight(Fleet fleet) => fleet.Trucks + 1e-6;
    }
}
