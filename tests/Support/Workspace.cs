using System.Text.Json.Nodes;
using CwPipeline.Host;
using Microsoft.Data.Sqlite;

namespace CwPipeline.Tests.Support;

/// <summary>A scratch folder with a copy of a sample in it, and cw run against it.</summary>
internal sealed class Workspace : IDisposable
{
    public const string LittleDemand = "date,site,tonnes\n2026-03-02,S1,45\n";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("cw-test-");

    /// <param name="parent">The folder that holds the sample, beside the tests' assembly.</param>
    public Workspace(string sample = "small", string parent = "samples")
    {
        var source = Path.Combine(AppContext.BaseDirectory, parent, sample);
        Directory.CreateDirectory(Scenario);
        foreach (var file in Directory.GetFiles(source))
        {
            File.Copy(file, Input(Path.GetFileName(file)));
        }
    }

    public string Scenario => PathOf("scenario");

    public string Out => PathOf("out");

    public string Data => PathOf("data");

    public JsonNode Summary => JsonNode.Parse(File.ReadAllText(Output("summary.json")));

    public string Demand => File.ReadAllText(Input("demand.csv"));

    /// <summary>One of the folders of files as people have really sent them.</summary>
    public static Workspace AsSent(string folder) => new(folder, "Ingestion/Files");

    /// <summary>The small sample with one site's demand, for tests that need whole nights but not hard ones.</summary>
    public static Workspace Little()
    {
        var workspace = new Workspace();
        File.WriteAllText(workspace.Input("demand.csv"), LittleDemand);
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15 }""");
        return workspace;
    }

    /// <summary>A day that is planned in a moment, and on which a fee does move loads to the cleaner of two facilities.</summary>
    /// <param name="producer">The name of its one production site.</param>
    public static Workspace Hamlet(string producer = "S1", string fleet = "diesel")
    {
        var workspace = new Workspace();
        File.Delete(workspace.Input("distances.csv"));
        File.WriteAllText(workspace.Input("sites.csv"), $"""
            site,kind,lat,lon,trucks_per_interval,pollution_per_tonne
            YARD,depot,30.60,104.10,,
            {Quoted(producer)},production,30.61,104.10,2,
            TIP,facility,30.62,104.10,2,0.9
            PLANT,facility,30.61,104.17,2,0.1

            """);
        File.WriteAllText(
            workspace.Input("fleets.csv"),
            $"fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour\n{Quoted(fleet)},diesel,4,15,15.5,100,60\n");
        File.WriteAllText(workspace.Input("demand.csv"), $"date,site,tonnes\n2026-03-02,{Quoted(producer)},60\n");
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15 }""");
        return workspace;

        static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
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
