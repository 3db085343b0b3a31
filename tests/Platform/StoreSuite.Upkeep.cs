using System.IO.Compression;
using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights.Retention;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Platform;

public abstract partial class StoreSuite
{
    [SkippableFact]
    public async Task A_command_for_a_store_in_use_creates_none()
    {
        var options = Options();
        options.MayCreateStore = false;
        await using var reader = new TestProcess(options, clock);

        await Assert.ThrowsAnyAsync<UnavailableException>(reader.Get<Database>().Migrate);
        await Assert.ThrowsAnyAsync<UnavailableException>(reader.Get<Database>().Migrate);
    }

    [SkippableFact]
    public async Task A_tokens_name_is_the_same_in_any_case_or_width()
    {
        await One.Get<TokenRepository>().Add("Émile", [AccessRole.Auditor]);

        await Assert.ThrowsAsync<ConflictException>(() => Other.Get<TokenRepository>().Add("éMILＥ", [AccessRole.Feeds]));
        Assert.False(await Other.Get<TokenRepository>().Revoke("Émil"));
        Assert.True(await Other.Get<TokenRepository>().Revoke("ÉMILE"));
    }

    [SkippableFact]
    public async Task A_reader_sees_the_last_commit_while_a_writer_is_at_work()
    {
        await Task.WhenAll(One.Get<Database>().Write(sql => Markers.Set(sql, "state", "before")), Other.Get<Database>().Migrate());

        var seen = await One.Get<Database>().Write(async sql =>
            await Markers.Set(sql, "state", "after") ? await Other.Get<Database>().Read(reader => Markers.Find(reader, "state")) : null);

        Assert.Equal("before", seen);
    }

    [SkippableFact]
    public async Task A_large_document_is_stored_as_gzip_and_a_users_own_gzip_comes_back_as_it_was()
    {
        var plain = new byte[100_000];
        var id = await One.Get<DocumentStore>().Put(plain);
        var stored = await One.Get<Database>().Read(sql => sql.Scalar<byte[]>("SELECT body FROM documents WHERE id = @id", new { id }));

        using var unpacked = new MemoryStream();
        new GZipStream(new MemoryStream(stored), CompressionMode.Decompress).CopyTo(unpacked);
        Assert.Equal(plain, unpacked.ToArray());
        Assert.Equal(stored, await Other.Get<DocumentStore>().Get<byte[]>(await One.Get<DocumentStore>().Put(stored)));
        foreach (var damaged in new[] { stored[..^1], [.. stored, 0], [.. stored[..20], (byte)~stored[20], .. stored[21..]] })
        {
            await One.Get<Database>().Write(sql => sql.Execute("UPDATE documents SET body = @damaged WHERE id = @id", new { id, damaged }));
            Assert.False((await Other.Get<DocumentStore>().Find(id)).IsIntact);
        }
    }

    [SkippableFact]
    public async Task A_backup_holds_every_row_and_restores_to_either_engine()
    {
        using var elsewhere = new Workspace();
        await using var embedded = new TestProcess(new() { Data = elsewhere.Data }, clock);
        var (secret, id) = (await embedded.Get<TokenRepository>().Add("Desk", [AccessRole.Dispatcher], "North"), await Scenario(embedded));
        await embedded.Get<SqliteBackup>().Write(elsewhere.PathOf("first.db"), _ => Task.FromResult(0));

        await One.Get<SqliteBackup>().Restore(elsewhere.PathOf("first.db"));

        Assert.Equal("North", (await Other.Get<TokenRepository>().FindBySecret(secret)).Carrier);
        Assert.True(await Other.Get<SqliteBackup>().Write(
            elsewhere.PathOf("second.db"), async copy => (await copy.Read(sql => DocumentStore.Find(sql, id))).IsIntact));
        Assert.InRange((await One.Get<Database>().Space()).FreeBytes ?? 1, 1, long.MaxValue);

        static Task<string> Scenario(TestProcess process) => process.Get<DocumentStore>().Put(RandomDay.Scenario(7));
    }

    [SkippableFact]
    public async Task Retention_waits_for_a_running_run_and_spares_a_recent_one()
    {
        var (step, loose) = (await One.Start(), await One.Get<DocumentStore>().Put(Scheme.Market));
        var (retention, week) = (Other.Get<RetentionService>(), TimeSpan.FromDays(7));
        Assert.Null(await retention.Prune(week));
        await One.Commit(await One.Commit(step, new RunFailed(step.RunId, FailureKind.BadInput, "no")), null);

        Assert.Equal(new Pruned(Runs: 0, Documents: 1), await retention.Prune(week));
        clock.Advance(2 * week);
        Assert.Equal(new Pruned(Runs: 1, Documents: 0), await retention.Prune(week));

        Assert.Null(await Other.Get<DocumentStore>().Find(loose));
        Assert.Empty(await Other.Get<RunRepository>().All());
    }
}
