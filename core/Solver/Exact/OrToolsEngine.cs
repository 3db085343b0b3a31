using CwPipeline.Domain;
using CwPipeline.Messages;
using Google.OrTools.LinearSolver;
using MathSolver = Google.OrTools.LinearSolver.Solver;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>SCIP or CP-SAT, through OR-Tools' linear solver.</summary>
internal sealed class OrToolsEngine : IExactEngine
{
    private readonly Engine engine;

    public OrToolsEngine(Engine engine)
    {
        this.engine = engine;
        Create(engine).Dispose();
    }

    public string ScipSettings { get; init; } = "";

    /// <summary>The program in the MPS and LP formats.</summary>
    public static (string Mps, string Lp) Export(IntegerProgram program)
    {
        using var solver = Create(Engine.Scip);
        Load(program, solver, program.NameOf);
        return (solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false), solver.ExportModelAsLpFormat(obfuscated: false));
    }

    /// <summary>The program in the MPS format, with these names for its columns.</summary>
    public static string ExportMps(IntegerProgram program, Func<int, string> nameOf)
    {
        using var solver = Create(Engine.Scip);
        Load(program, solver, nameOf);
        return solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    EngineResult IExactEngine.Solve(IntegerProgram program, double[]? hint, DateTimeOffset until, CancellationToken cancellation) =>
        Solve(program, hint, until, cancellation);

    /// <param name="until">Null for no time limit, where <see cref="ScipSettings"/> limit the work instead.</param>
    public EngineResult Solve(IntegerProgram program, double[]? hint, DateTimeOffset? until, CancellationToken cancellation)
    {
        using var solver = Create(engine);
        var columns = Load(program, solver, program.NameOf);
        if (hint is not null)
        {
            solver.SetHint(new MPVariableVector(columns), hint);
        }

        if (engine == Engine.Scip)
        {
            solver.SetSolverSpecificParametersAsString($"misc/catchctrlc = FALSE\n{ScipSettings}");
        }
        else
        {
            solver.SetNumThreads(Environment.ProcessorCount);

            // CP-SAT has only integers, so it counts a battery's charge in steps of a hundredth of a watt-hour.
            solver.SetSolverSpecificParametersAsString(
                engine == Engine.CpSat ? "catch_sigint_signal:false mip_var_scaling:100000 mip_max_bound:1e10" : "");
        }

        var allowed = until - DateTimeOffset.UtcNow;
        if (allowed is { } limit)
        {
            solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        }

        using var exact = new MPSolverParameters();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        using var interrupt = cancellation.Register(() => solver.InterruptSolve());
        cancellation.ThrowIfCancellationRequested();
        var status = solver.Solve(exact);
        cancellation.ThrowIfCancellationRequested();
        return status switch
        {
            MathSolver.ResultStatus.OPTIMAL or MathSolver.ResultStatus.FEASIBLE => new EngineResult(
                Array.ConvertAll(columns, column => column.SolutionValue()), solver.Objective().BestBound(),
                status == MathSolver.ResultStatus.OPTIMAL),
            MathSolver.ResultStatus.INFEASIBLE => new EngineResult(null, null, IsFinished: true),

            // The same status stands for the time limit and for an error. An engine may stop a little early, but not by half.
            MathSolver.ResultStatus.NOT_SOLVED when !(until - DateTimeOffset.UtcNow > allowed / 2 + TimeSpan.FromSeconds(1)) =>
                new EngineResult(null, null, IsFinished: false),
            _ => EngineResult.Failed($"it stopped with the status {status}"),
        };
    }

    private static MathSolver Create(Engine engine) => MathSolver.CreateSolver(engine == Engine.CpSat ? "CP_SAT" : "SCIP")
        ?? throw new UnavailableException($"OR-Tools has no {engine} on this platform; choose another --solver");

    private static Variable[] Load(IntegerProgram program, MathSolver solver, Func<int, string> nameOf)
    {
        var (rows, objective) = (program.Rows.ConvertAll(row => solver.MakeConstraint(row.Lower, row.Upper, row.Name)), solver.Objective());
        var columns = new Variable[program.Values.Count];
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column] = solver.MakeVar(0, program.UpperBounds[column], program.IsInteger(column), nameOf(column));
            objective.SetCoefficient(columns[column], program.Values[column]);
            for (var entry = program.ColumnStarts[column]; entry < program.ColumnStarts[column + 1]; entry++)
            {
                rows[program.EntryRows[entry]].SetCoefficient(columns[column], program.Entries[entry]);
            }
        }

        objective.SetMaximization();
        return columns;
    }
}
