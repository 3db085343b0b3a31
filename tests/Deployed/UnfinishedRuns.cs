using System.IO.Compression;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CwPipeline.Tests.Deployed;

/// <summary>
/// A store that release 0.1.0 wrote, with one completed night and three runs that were killed. A replan of that night and
/// a plan were in the fee designer's hands, and a fee design was in mid-search.
/// </summary>
internal static class UnfinishedRuns
{
    public static void ExtractTo(string data)
    {
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Deployed", "Stores", "unfinished-0.1.0.zip"), data);
        using var store = new SqliteConnection($"Data Source={Path.Combine(data, "cw.db")};Pooling=False");
        Assert.Equal(3, store.ExecuteScalar<int>("SELECT COUNT(*) FROM steps WHERE queue = 'subsidy-designer' AND state <> 'done'"));

        // The leases have run out, whatever this machine's clock says.
        store.Execute("UPDATE steps SET due_at = 0 WHERE state <> 'done'");
    }
}
