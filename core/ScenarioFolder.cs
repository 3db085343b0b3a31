using CwPipeline.Core.InProcess;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core;

/// <summary>Reads the files that <c>cw</c> reads, in all the forms that it accepts.</summary>
public static class ScenarioFolder
{
    /// <summary>Reads one day from a folder with sites, fleets and demand, and optionally distances, bans, trucks and <c>settings.json</c>.</summary>
    /// <param name="date">The service day. It is needed if the demand holds several.</param>
    /// <param name="onWarning">Called for each doubtful thing that does not stop the reading, such as a column that is not used.</param>
    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public static Scenario Load(string folder, DateOnly? date = null, Action<InputProblem>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(folder);
        return Read(problems => ScenarioReader.Read(InputFiles.OfScenario(folder, problems), date, problems), onWarning);
    }

    /// <summary>Reads every date of a folder's demand, in order, as <see cref="Planner.DesignTariff"/> takes them.</summary>
    /// <inheritdoc cref="Load" path="/param[@name='onWarning']|/exception"/>
    public static IReadOnlyList<Scenario> LoadDays(string folder, Action<InputProblem>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(folder);
        return Read(problems => ScenarioReader.ReadPeriod(InputFiles.OfScenario(folder, problems), problems), onWarning);
    }

    /// <summary>Reads a <c>fees.csv</c>, and any <c>bonuses.csv</c> and <c>charges.csv</c> beside it.</summary>
    /// <param name="scenario">The day whose facilities and fleets it names.</param>
    /// <inheritdoc cref="Load" path="/param[@name='onWarning']|/exception"/>
    public static Scheme LoadScheme(string feesFile, Scenario scenario, Action<InputProblem>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(feesFile);
        return Read(
            problems => new SchemeReader(Validated(scenario), problems, enforcesRanges: false).Read(InputFiles.OfScheme(feesFile, problems)),
            onWarning);
    }

    /// <summary>Reads a <c>dispatch.csv</c>. Whether it keeps the rules is for <see cref="Planner.Check"/> to say.</summary>
    /// <param name="scenario">The day whose sites and fleets it names.</param>
    /// <inheritdoc cref="Load" path="/param[@name='onWarning']|/exception"/>
    public static Plan LoadPlan(string dispatchFile, Scenario scenario, Action<InputProblem>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(dispatchFile);
        return Read(problems => DispatchReader.Read(InputFiles.Read(dispatchFile), Validated(scenario), problems), onWarning);
    }

    private static Scenario Validated(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ScenarioValidator.Validate(scenario, Scheme.Market, enforcesRanges: false);
        return scenario;
    }

    private static T Read<T>(Func<ProblemList, T> read, Action<InputProblem>? onWarning)
    {
        var problems = new ProblemList();
        var result = InvariantCulture.Run(() => read(problems));
        problems.ToInputProblems().ForEach(warning => onWarning?.Invoke(warning));
        return result;
    }
}
