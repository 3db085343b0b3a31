using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

/// <summary>The <c>--method</c> option that chooses the fee search, and the parameters of the paper's particle swarm (MOPSO).</summary>
internal sealed class SwarmOptions
{
    private readonly Option<string> method = new Option<string>("--method")
    {
        Description = "The fee search: ours, or the paper's particle swarm.",
        DefaultValueFactory = _ => "cuts",
    }.AcceptOnlyFromAmong("cuts", "mopso");

    private readonly Option<string> carrier = new Option<string>("--carrier")
    {
        Description = "mopso: judge particles on the relaxed carrier or on whole trucks. [default: relaxed]",
    }.AcceptOnlyFromAmong("relaxed", "whole");

    private readonly List<(Option<double?> Option, Action<SwarmSettings, double> Set)> numericOptions = [];

    public SwarmOptions(Command command)
    {
        var defaults = new SwarmSettings();
        AddInteger("--particles", "particles", defaults.Particles, (swarm, value) => swarm.Particles = value);
        AddInteger("--rounds", "the most rounds", defaults.Rounds, (swarm, value) => swarm.Rounds = value);
        AddReal("--inertia", "the weight of a particle's velocity", 4, defaults.Inertia, (swarm, value) => swarm.Inertia = value);
        AddReal("--cognitive", "the pull of its own best", 4, defaults.Cognitive, (swarm, value) => swarm.Cognitive = value);
        AddReal("--social", "the pull of its leader", 4, defaults.Social, (swarm, value) => swarm.Social = value);
        AddInteger("--archive", "the size of the archive", defaults.ArchiveSize, (swarm, value) => swarm.ArchiveSize = value);
        AddInteger("--grid", "the archive's cells along each objective", defaults.GridSize, (swarm, value) => swarm.GridSize = value);
        AddReal("--perturb-odds", "the odds of a perturbation", 1, defaults.PerturbOdds, (swarm, value) => swarm.PerturbOdds = value);
        AddInteger("--perturb-after", "unchanged rounds before perturbing", defaults.PerturbAfter, (swarm, value) => swarm.PerturbAfter = value);
        AddReal("--perturb-range", "its size, as a share of the range", 1, defaults.PerturbRange, (swarm, value) => swarm.PerturbRange = value);
        AddReal("--stop-tolerance", "the relative change that counts as none", 1, defaults.StopTolerance,
            (swarm, value) => swarm.StopTolerance = value);
        AddInteger("--stop-after", "unchanged rounds before stopping", defaults.StopAfter, (swarm, value) => swarm.StopAfter = value);
        Array.ForEach<Option>([method, carrier, .. numericOptions.Select(number => number.Option)], command.Options.Add);
    }

    /// <summary>Null for the default method.</summary>
    public SwarmSettings? Read(ParseResult args)
    {
        if (args.GetValue(method) != "mopso")
        {
            var swarmOnly = numericOptions.Select(Option (number) => number.Option).Prepend(carrier)
                .FirstOrDefault(option => args.GetResult(option) is not null);
            return swarmOnly is null ? null : throw new BadInputException($"{swarmOnly.Name} needs --method mopso");
        }

        var swarm = new SwarmSettings { WholeTrucks = args.GetValue(carrier) == "whole" };
        foreach (var (option, set) in numericOptions)
        {
            if (args.GetValue(option) is { } value)
            {
                set(swarm, value);
            }
        }

        return swarm;
    }

    private void AddInteger(string name, string description, int defaultValue, Action<SwarmSettings, int> set) =>
        numericOptions.Add((
            CommonOptions.Number(name, "N", 1, 10_000, $"mopso: {description}. [default: {defaultValue}]", whole: true),
            (swarm, value) => set(swarm, (int)value)));

    private void AddReal(string name, string description, double max, double defaultValue, Action<SwarmSettings, double> set) =>
        numericOptions.Add((CommonOptions.Number(name, "X", 0, max, $"mopso: {description}. [default: {defaultValue}]"), set));
}
