using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>Reads what <c>gurobi_cl</c> leaves: its exit code, its log and its solution in JSON.</summary>
internal static class GurobiOutput
{
    // Gurobi's optimization status codes. Every variable is bounded, so "infeasible or unbounded" is infeasible.
    private const int Optimal = 2, Infeasible = 3, InfeasibleOrUnbounded = 4, TimeLimit = 9;

    public static string NameOf(int column) => FormattableString.Invariant($"x{column}");

    /// <param name="json">Null if no result file was written.</param>
    public static EngineResult Read(int exitCode, string log, string? json, int columns)
    {
        var lines = log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var error = Array.Find(lines, line => line.StartsWith("error", StringComparison.OrdinalIgnoreCase));
        try
        {
            // Without a solution, it may write no file, and complain of that.
            return json is not null && exitCode == 0 ? ReadSolution(JsonNode.Parse(json)!, columns)
                : lines.Any(line => line.StartsWith("Model is infeasible", StringComparison.Ordinal)) ? new(null, null, IsFinished: true)
                : lines.Contains("Time limit reached") && lines.Contains("Solution count 0") ? new(null, null, IsFinished: false)
                : EngineResult.Failed($"{error ?? lines.LastOrDefault("it gave no reason")} (exit code {exitCode})");
        }
        catch (Exception unreadable) when (unreadable is JsonException or FormatException or InvalidOperationException)
        {
            return EngineResult.Failed($"its result cannot be read: {unreadable.Message}");
        }
    }

    private static EngineResult ReadSolution(JsonNode result, int columns)
    {
        var info = result["SolutionInfo"];
        var status = Number(info?["Status"]) ?? throw new FormatException("it has no status");
        if (status is not (Optimal or TimeLimit))
        {
            return status is Infeasible or InfeasibleOrUnbounded
                ? new EngineResult(null, null, IsFinished: true)
                : EngineResult.Failed(FormattableString.Invariant($"it stopped with the status {status}"));
        }

        // Only the variables that are not zero are listed.
        var values = new double[columns];
        foreach (var variable in result["Vars"]?.AsArray() ?? [])
        {
            var column = int.TryParse($"{variable?["VarName"]}".TrimStart('x'), out var index) && index >= 0 && index < columns
                ? index
                : throw new FormatException($"it names a variable {variable?["VarName"]}");
            values[column] = Number(variable!["X"]) ?? throw new FormatException("a variable has no value");
        }

        var hasSolution = status == Optimal || result["Vars"] is JsonArray { Count: > 0 };
        return new EngineResult(hasSolution ? values : null, Number(info!["ObjBound"]), status == Optimal);
    }

    // Older versions write numbers as strings.
    private static double? Number(JsonNode? field) => double.TryParse($"{field}", CultureInfo.InvariantCulture, out var number) ? number : null;
}
