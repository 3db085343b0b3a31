using System.Text.Json;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Drivers;

/// <summary>Drivers' reports, by service date and truck. Each truck's are in the order in which they arrived.</summary>
internal sealed class DriverReportRepository(Database database)
{
    public static Task<List<DriverReport>> Of(Sql sql, DriverLink link) => Query(
        sql, "SELECT report, received_at FROM driver_reports WHERE service_date = @date AND truck_key = @truck ORDER BY number",
        new { date = Sql.Key(link.Date), truck = KeyOf(link.Truck) });

    public static Task<List<DriverReport>> On(Sql sql, DateOnly date) => Query(
        sql, "SELECT report, received_at FROM driver_reports WHERE service_date = @date ORDER BY truck_key, number", new { date = Sql.Key(date) });

    /// <summary>How many reports each truck has, by <see cref="KeyOf"/>. It reads only the index, and no row is ever changed.</summary>
    public static async Task<Dictionary<string, int>> Counts(Sql sql, DateOnly date) => (await sql.Query<(string, int)>(
        "SELECT truck_key, COUNT(*) FROM driver_reports WHERE service_date = @date GROUP BY truck_key", new { date = Sql.Key(date) })).ToDictionary();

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

    public static string KeyOf(string truck) => Sql.Key(NameBasedId.Of(truck));

    public Task<List<DriverReport>> Of(DriverLink link) => database.Read(sql => Of(sql, link));

    public Task<List<DriverReport>> On(DateOnly date) => database.Read(sql => On(sql, date));

    /// <summary>The date's revocations, by truck. The pattern only saves parsing every tap.</summary>
    public async Task<ILookup<string, DriverReport>> Revocations(DateOnly date) => (await database.Read(sql => Query(
        sql, "SELECT report, received_at FROM driver_reports WHERE service_date = @date AND report LIKE @kind",
        new { date = Sql.Key(date), kind = $"%{ReportKind.Revoke}%" })))
        .Where(report => report.Kind == ReportKind.Revoke).ToLookup(report => report.Truck);

    private static async Task<List<DriverReport>> Query(Sql sql, string query, object values) =>
        (await sql.Query<(string Json, long At)>(query, values)).ConvertAll(row => Parse(row.Json) with { ReceivedAt = Sql.Time(row.At) });

    private static DriverReport Parse(string json) => (DriverReport)JsonSerializer.Deserialize(json, StoredJson.For(typeof(DriverReport)))!;
}
