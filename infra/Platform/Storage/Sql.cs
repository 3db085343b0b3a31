using System.Data;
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

    // Dapper would reopen a closed connection, and run the rest of the work outside its transaction.
    private DbConnection Connection => connection.State == ConnectionState.Open ? connection : throw new IOException("its connection was lost");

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
    public async Task<bool> Execute(string statement, object? values = null) => await Connection.ExecuteAsync(statement, values, transaction) > 0;

    public Task<T?> Scalar<T>(string query, object? values = null) => Connection.ExecuteScalarAsync<T?>(query, values, transaction);

    public async Task<List<T>> Query<T>(string query, object? values = null) => (await Connection.QueryAsync<T>(query, values, transaction)).AsList();

    /// <summary>Rows by column name, one at a time, for a table that may not fit in memory.</summary>
    public IEnumerable<IDictionary<string, object>> Stream(string query) =>
        Connection.Query(query, transaction: transaction, buffered: false).Cast<IDictionary<string, object>>();
}
