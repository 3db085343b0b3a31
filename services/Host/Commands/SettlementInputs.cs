using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.Host.Commands;

/// <summary>Reads the files that tickets are checked against and priced by.</summary>
internal static class SettlementInputs
{
    /// <summary>The folder needs no demand.</summary>
    public static GivenTerms ReadScenario(string folder, ProblemList problems)
    {
        var files = InputFiles.OfScenario(folder, problems);
        var (city, days) = files.Any(file => InputFiles.IsTable(file.Name, "demand"))
            ? ScenarioReader.ReadCityAndDays(files, problems)
            : (ScenarioReader.ReadSetup(files, problems), []);
        return new GivenTerms(city, days.ToDictionary(day => day.Date));
    }

    /// <summary>A fee that names no material is read for every material that the scenario names anywhere.</summary>
    public static Scheme ReadScheme(string path, Scenario city, IEnumerable<Scenario> days, ProblemList problems)
    {
        var materials = days.SelectMany(day => day.Materials()).Concat(city.Sites.SelectMany(site => site.Accepts))
            .Concat(city.Settings.MarketFees.Keys).Append(Demand.DefaultMaterial).Distinct();
        return new SchemeReader(city with { Demand = [.. materials.Select(material => new Demand("", material, 0))] }, problems, enforcesRanges: true)
            .Read(InputFiles.OfScheme(path, problems));
    }
}
