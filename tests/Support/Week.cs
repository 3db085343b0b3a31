namespace CwPipeline.Tests.Support;

/// <summary>The <see cref="SharedHamlet"/> with a diesel charge and a value of pollution, and demand for many dates.</summary>
internal static class Week
{
    /// <param name="settings">Further members of settings.json, each with a comma before it.</param>
    public static Workspace Create(string settings = "", int dates = 7)
    {
        var workspace = SharedHamlet.Create($$""", "maxDieselCharge": 2, "pollutionValue": 20{{settings}}""");
        File.WriteAllText(workspace.Input("demand.csv"), Demand(new DateOnly(2026, 3, 2), dates));
        return workspace;
    }

    public static string Demand(DateOnly first, int dates, int tonnes = 45) => "date,site,tonnes\n" + string.Concat(
        Enumerable.Range(0, dates).Select(day => $"{first.AddDays(day):O},S1,{tonnes + 15 * (day % 2)}\n{first.AddDays(day):O},S2,30\n"));
}
