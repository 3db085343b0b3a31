using System.Text.Json.Nodes;
using CwPipeline.Host;
using Microsoft.Data.Sqlite;

namespace CwPipeline.Tests.Support;

/// <summary>A scratch folder with a copy of a sample in it, and cw run against it.</summary>
internal sealed class Workspace : IDisposable
{
    public const string LittleDemand = "date,site,tonnes\n2026-03-02,S1,45\n";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("cw-test-");

    public Workspace(string sample = "small")
    {
        Directory.CreateDirectory(Scenario);
        foreach (var file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "samples", sample)))
        {
            File.Copy(file, Input(Path.GetFileName(file)));
        }
    }

    public string Scenario => PathOf("scenario");

    public string Out => PathOf("out");

    public string Data => PathOf("data");

    public JsonNode Summary => JsonNode.Parse(File.ReadAllText(Output("summary.json")));

    /// <summary>The small sample with one site's demand, for tests that need whole nights but not hard ones.</summary>
    public static Workspace Little()
    {
        var workspace = new Workspace();
        File.WriteAllText(workspace.Input("demand.csv"), LittleDemand);
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15 }""");
        return workspace;
    }

    public string PathOf(string name) => Path.Combine(root.FullName, name);

    public string Input(string name) => Path.Combine(Scenario, name);

    public string Output(string name) => Path.Combine(Out, name);

    public void Edit(string name, string before, string after)
    {
        var text = File.ReadAllText(Input(name));
        Assert.Contains(before, text);
        File.WriteAllText(Input(name), text.Replace(before, after, StringComparison.Ordinal));
    }

    public void Settings(string json) => File.WriteAllText(Input("settings.json"), json);

    /// <summary>Runs a command that takes the scenario, the output folder and the store.</summary>
    public Task<Outcome> Do(string command, params string[] options) => Cw([command, Scenario, "--out", Out, "--data", Data, .. options]);

    public Task<Outcome> OnStore(params string[] arguments) => Cw([.. arguments, "--data", Data]);

    public static async Task<Outcome> Cw(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return new Outcome((ExitCode)await Cli.Run(arguments, output, errors), output.ToString(), errors.ToString());
    }

    public void Dispose()
    {
        if (OperatingSystem.IsWindows())
        {
            SqliteConnection.ClearAllPools();
        }

        root.Delete(recursive: true);
    }
}

internal sealed record Outcome(ExitCode Code, string Output, string Errors)
{
    public Outcome Expect(ExitCode code)
    {
        Assert.True(Code == code, $"Expected {code}, got {Code}:\n{Output}{Errors}");
        return this;
    }
}
