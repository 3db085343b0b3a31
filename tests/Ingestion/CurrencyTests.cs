using System.Text;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public class CurrencyTests
{
    private readonly ProblemList problems = new();

    [Theory]
    [InlineData("CNY")]
    [InlineData("元")]
    [InlineData("HK$")]
    [InlineData("kr.")]
    public void A_code_or_sign_is_read_and_survives_the_store(string currency)
    {
        var day = TinyDay.Scenario with { Settings = Read($"\"{currency}\"") };

        Assert.Empty(problems.All);
        Assert.Equal(currency, Document.Of(day).Read<Scenario>().Settings.Currency);
    }

    [Theory]
    [InlineData("\"\"")]
    [InlineData("\"=CMD()\"")]
    [InlineData("\"Renminbi yuan\"")]
    [InlineData("156")]
    public void Anything_else_is_refused_with_its_line(string json)
    {
        Assert.Null(Read(json).Currency);
        Assert.Equal(("E603", "settings.json, line 2"), problems.All.Select(problem => (problem.Code.Id, problem.Place)).Single());
    }

    private Settings Read(string json) =>
        new SettingsReader(new NamedFile("settings.json", Encoding.UTF8.GetBytes($"{{\n\"currency\": {json} }}")), problems).Read(new Settings());
}
