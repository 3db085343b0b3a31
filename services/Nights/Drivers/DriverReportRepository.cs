using System.Text.Json;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Drivers;

/// <summary>Drivers' reports, by service date and truck. Each truck's are in the order in which they arrived.</summary>
internal sealed class DriverReportRepository(Database database)
{
    public static async Task<List<DriverReport>> Of(Sql sql, DriverLink link) => Parse(await sql.Query<string>(
        "SELECT report FROM driver_reports WHERE service_date = @date AND truck_key = @truck ORDER BY number",
        new { date = Sql.Key(link.Date), truck = KeyOf(link.Truck) }));

    /// <param name="number">One more than the number of the truck's reports so far.</param>
    public static Task Add(Sql sql, DateOnly date, int number, DriverReport report) => sql.Execute(
        "INSERT INTO driver_reports (service_date, truck_key, number, report, received_at) VALUES (@date, @truck, @number, @json, @Now)",
        new
        {
            date = Sql.Key(date),
            truck = KeyOf(report.Truck),
            number,
            json = JsonSerializer.Serialize(report, StoredJson.For(typeof(DriverReport))),
            sql.Now,
        });

    /// <summary>Deletes whole days, so that none is left with only some of its marks.</summary>
    public static Task DeleteBefore(Sql sql, DateOnly date) =>
        sql.Execute("DELETE FROM driver_reports WHERE service_date < @date", new { date = Sql.Key(date) });

    public Task<List<DriverReport>> Of(DriverLink link) => database.Read(sql => Of(sql, link));

    public async Task<List<DriverReport>> On(DateOnly date) => Parse(await database.Read(sql => sql.Query<string>(
        "SELECT report FROM driver_reports WHERE service_date = @date ORDER BY truck_key, number", new { date = Sql.Key(date) })));

    private static string KeyOf(string truck) => Sql.Key(NameBasedId.Of(truck));

    private static List<DriverReport> Parse(List<string> rows) =>
        rows.ConvertAll(json => (DriverReport)JsonSerializer.Deserialize(json, StoredJson.For(typeof(DriverReport)))!);
}
