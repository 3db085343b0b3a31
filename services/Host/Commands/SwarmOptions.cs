using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Host.Commands;

/// <summary>The choice of fee search, and the parameters of the paper's.</summary>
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

    private readonly List<(Option<double?> Option, Action<SwarmSettings, double> Set)> numbers = [];

    public SwarmOptions(Command command)
    {
        var paper = new SwarmSettings();
        Count("--particles", "particles", paper.Particles, (swarm, value) => swarm.Particles = value);
        Count("--rounds", "the most rounds", paper.Rounds, (swarm, value) => swarm.Rounds = value);
        Real("--inertia", "the weight of a particle's velocity", 4, paper.Inertia, (swarm, value) => swarm.Inertia = value);
        Real("--cognitive", "the pull of its own best", 4, paper.Cognitive, (swarm, value) => swarm.Cognitive = value);
        Real("--social", "the pull of its leader", 4, paper.Social, (swarm, value) => swarm.Social = value);
        Count("--archive", "the size of the archive", paper.ArchiveSize, (swarm, value) => swarm.ArchiveSize = value);
        Count("--grid", "the archive's cells along each objective", paper.GridSize, (swarm, value) => swarm.GridSize = value);
        Real("--perturb-odds", "the odds of a perturbation", 1, paper.PerturbOdds, (swarm, value) => swarm.PerturbOdds = value);
        Count("--perturb-after", "unchanged rounds before perturbing", paper.PerturbAfter, (swarm, value) => swarm.PerturbAfter = value);
        Real("--perturb-range", "its size, as a share of the range", 1, paper.PerturbRange, (swarm, value) => swarm.PerturbRange = value);
        Real("--stop-tolerance", "the relative change that counts as none", 1, paper.StopTolerance, (swarm, value) => swarm.StopTolerance = value);
        Count("--stop-after", "unchanged rounds before stopping", paper.StopAfter, (swarm, value) => swarm.StopAfter = value);
        Array.ForEach<Option>([method, carrier, .. numbers.Select(number => number.Option)], command.Options.Add);
    }

    /// <summary>Null for the default method.</summary>
    public SwarmSettings? Read(ParseResult line)
    {
        if (line.GetValue(method) != "mopso")
        {
            var stray = numbers.Select(Option (number) => number.Option).Prepend(carrier)
                .FirstOrDefault(option => line.GetResult(option) is not null);
            return stray is null ? null : throw new BadInputException($"{stray.Name} needs --method mopso");
        }

        var swarm = new SwarmSettings { WholeTrucks = line.GetValue(carrier) == "whole" };
        foreach (var (option, set) in numbers)
        {
            if (line.GetValue(option) is { } value)
            {
                set(swarm, value);
            }
        }

        return swarm;
    }

    private void Count(string name, string what, int paper, Action<SwarmSettings, int> set) =>
        numbers.Add((CommonOptions.Number(name, "N", 1, 10_000, $"mopso: {what}. [default: {paper}]", whole: true), (swarm, value) =>
            set(swarm, (int)value)));

    private void Real(string name, string what, double most, double paper, Action<SwarmSettings, double> set) =>
        numbers.Add((CommonOptions.Number(name, "X", 0, most, $"mopso: {what}. [default: {paper}]"), set));
}
