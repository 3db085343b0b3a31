using System.Data.Common;
using System.Globalization;
using Dapper;

namespace CwPipeline.Platform.Storage;

/// <summary>
/// A thin Dapper wrapper over an open connection and its transaction, if any. Its static methods convert ids, dates
/// and times to and from their stored forms.
/// </summary>
/// <param name="now">When the read or the transaction began, in Unix milliseconds.</param>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction, long now)
{
    public long Now => now;

    public static string Key(Guid id) => id.ToString();

    public static string Key(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static string? Key(Guid? id) => id?.ToString();

    public static string? Key(DateOnly? date) => date is { } day ? Key(day) : null;

    public static Guid? Id(string? key) => key is null ? null : Guid.Parse(key);

    public static DateOnly? Date(string? key) => key is null ? null : DateOnly.ParseExact(key, "O", CultureInfo.InvariantCulture);

    public static DateTimeOffset Time(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);

    public static DateTimeOffset? Time(long? milliseconds) => milliseconds is { } time ? Time(time) : null;

    public long After(TimeSpan span) => now + (long)span.TotalMilliseconds;

    /// <returns>Whether any row changed.</returns>
    public async Task<bool> Execute(string statement, object? values = null) => await connection.ExecuteAsync(statement, values, transaction) > 0;

    public Task<T?> Scalar<T>(string query, object? values = null) => connection.ExecuteScalarAsync<T?>(query, values, transaction);

    public async Task<List<T>> Query<T>(string query, object? values = null) => (await connection.QueryAsync<T>(query, values, transaction)).AsList();
}
