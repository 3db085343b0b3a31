using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Swarm;

/// <summary>The paper's Algorithm 1: multi-objective particle swarm optimisation over the fees.</summary>
internal sealed class SwarmSearch(DesignProblem problem, SwarmSettings settings, int seed) : IFeeSearch
{
    public string Method => "mopso";

    public async Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> reportProgress)
    {
        var random = new Random(seed);
        var particles = Enumerable.Range(0, settings.Particles).Select(_ => new Particle(problem.Levers, settings, random)).ToList();
        var archive = new GridArchive(settings.ArchiveSize, settings.GridSize, random);
        List<Trial> trials = [];
        Position? best = null;
        for (int round = 1, stalls = 0; round <= settings.Rounds && stalls < settings.StopAfter && !TimeBudget.HasPassed(deadline); round++)
        {
            foreach (var (particle, position) in particles.Zip(await Evaluate(particles, deadline)).Where(pair => pair.Second is not null))
            {
                trials.Add(position!.Trial);
                particle.UpdatePersonalBest(position);
                archive.Offer(position);
            }

            if (trials.Count < round * particles.Count)
            {
                break;
            }

            stalls = best is not null && IsUnchanged(best, archive.Cleanest) ? stalls + 1 : 0;
            best = archive.Cleanest;
            await reportProgress(
                $"Swarm round {round} of {settings.Rounds}: pollution {best.Pollution:N0} for a subsidy of {best.Trial.Subsidy:N0}.");
            particles.ForEach(particle => particle.Move(archive.PickLeader(), isStalled: stalls >= settings.PerturbAfter));
        }

        var chosen = problem.Settings.PollutionValue is not null ? trials.Where(trial => problem.IsFeasible(trial)).MinBy(problem.Objective)
            : trials.Count > 0 && archive.Cleanest.Violation == 0 ? archive.Cleanest.Trial
            : null;
        return new SearchResult(chosen, trials, trials.Count);
    }

    /// <summary>The paper's stopping test (inequalities 30 and 31), applied to the absolute change in each objective.</summary>
    private bool IsUnchanged(Position before, Position now) =>
        Math.Abs(now.Pollution - before.Pollution) <= settings.StopTolerance * Math.Abs(now.Pollution)
        && Math.Abs(now.Outlay - before.Outlay) <= settings.StopTolerance * Math.Abs(now.Outlay);

    /// <summary>
    /// Evaluates all particles at once, so that every solver has work. Under a time limit it takes a few at a time, and returns null for
    /// those not begun by the deadline.
    /// </summary>
    private async Task<Position?[]> Evaluate(List<Particle> particles, DateTimeOffset? deadline)
    {
        var positions = new Position?[particles.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = deadline is null ? particles.Count : Environment.ProcessorCount };
        await Parallel.ForAsync(0, particles.Count, parallel, async (index, _) =>
            positions[index] = TimeBudget.HasPassed(deadline) ? null : await Evaluate(particles[index].Rates, deadline));
        return positions;
    }

    private async Task<Position> Evaluate(double[] rates, DateTimeOffset? deadline)
    {
        var precision = settings.WholeTrucks ? Precision.QuickWholeTrucks : Precision.Relaxed;
        var trial = new Trial(rates, await problem.AskCarrier(rates, Goal.MostProfit, precision, deadline));
        var marketFees = trial.Response.Answer.Footprint.Deliveries
            .Sum(row => row.Tonnes * problem.Days[0].Scenario.MarketFeeAt(row.Facility, row.Material));
        var losses = problem.Floors?.For(trial.Response).Zip(trial.Response.Carriers, (floor, own) => Math.Max(0, floor - own.Profit(rates))).Sum();
        var violation = problem.IsFeasible(trial) ? 0
            : DesignProblem.MeetsDemand(trial.Response) ? Math.Max(0, trial.Subsidy - problem.Budget) + (losses ?? 0)
            : double.MaxValue;
        return new Position(trial, trial.Subsidy - marketFees, violation);
    }
}
