using System.IO.Compression;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Dapper;

namespace CwPipeline.Tests.Audit;

/// <summary>Backup, restore and retention, on stores with real decisions.</summary>
public sealed class UpkeepTests(AuditedStore store) : IClassFixture<AuditedStore>
{
    [Fact]
    public async Task A_restored_store_verifies_against_the_head_of_its_backup_and_goes_on_with_its_nights()
    {
        using Workspace original = store.Copy(), restored = Workspace.Little();
        var file = original.PathOf("nightly.db");
        var head = (await original.OnStore("backup", "--out", file)).Expect(ExitCode.Done).Output.Split("Head: ")[1].Trim();

        (await restored.OnStore("restore", file)).Expect(ExitCode.Done);

        Assert.Contains("The kept head is decision 3", (await restored.OnStore("audit", "verify", "--head", head)).Expect(ExitCode.Done).Output);
        Assert.Equal((await original.OnStore("runs")).Output, (await restored.OnStore("runs")).Output);
        Assert.Equal(["data", "nightly.db", "scenario"], Directory.GetFileSystemEntries(original.PathOf("")).Select(Path.GetFileName).Order());
        await using var served = await Served.Start(restored);
        await served.Night("2025-03-03");
        Assert.Contains("4 decisions is intact", (await restored.OnStore("audit", "verify")).Output);
    }

    [Fact]
    public async Task Neither_command_replaces_anything_and_a_file_that_is_no_backup_is_refused()
    {
        using Workspace original = store.Copy(), other = new();
        var file = original.PathOf("nightly.db");
        (await original.OnStore("backup", "--out", file)).Expect(ExitCode.Done);
        File.WriteAllBytes(other.PathOf("cut.db"), File.ReadAllBytes(file)[..50_000]);

        Assert.Contains("there already", (await original.OnStore("backup", "--out", file)).Expect(ExitCode.BadInput).Errors);
        Assert.Contains("in use already", (await original.OnStore("restore", file)).Expect(ExitCode.BadInput).Errors);
        (await other.OnStore("backup", "--out", other.PathOf("none.db"))).Expect(ExitCode.Unavailable);
        foreach (var wrong in new[] { other.PathOf("cut.db"), other.Input("sites.csv"), other.PathOf("missing.db") })
        {
            Assert.Contains(wrong, (await other.OnStore("restore", wrong)).Expect(ExitCode.BadInput).Errors);
        }
    }

    [Fact]
    public async Task Pruning_deletes_the_plain_plan_and_every_decision_still_verifies_and_shows()
    {
        using var copy = store.Copy();
        Assert.Contains("nothing: 0. Deleted documents: 0", (await copy.OnStore("prune", "--keep-days", "30")).Expect(ExitCode.Done).Output);

        Assert.Matches("nothing: 1. Deleted documents: [1-9]", (await copy.OnStore("prune", "--keep-days", "0")).Expect(ExitCode.Done).Output);

        Assert.Contains("3 decisions is intact", (await copy.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
        (await copy.OnStore("audit", "export", "1", "--out", copy.PathOf("first.zip"))).Expect(ExitCode.Done);
        (await copy.OnStore("replan", "--date", "2025-03-01", "--at", "08:30", "--close", "P1=10:00-10:30")).Expect(ExitCode.Done);
        Assert.Contains("2150-01-01", (await copy.OnStore("nights")).Output);
    }

    [Theory]
    [InlineData("DELETE FROM audit WHERE number = 3", ExitCode.Done)]
    [InlineData("UPDATE documents SET body = 'x' WHERE kind = 'Decision'", ExitCode.CheckFailed)]
    public async Task Pruning_hides_no_tampering(string edit, object pruning)
    {
        using var copy = store.Copy(edit);
        var before = (await copy.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output;

        (await copy.OnStore("prune", "--keep-days", "0")).Expect((ExitCode)pruning);

        Assert.Equal(before, (await copy.OnStore("audit", "verify")).Output);
    }

    [Fact]
    public async Task The_service_applies_its_retention_setting()
    {
        using var copy = store.Copy("UPDATE runs SET ended_at = 0");

        await using var served = await Served.Start(copy, ("Cw:RetentionDays", "30"));

        await Wait.Until("the plain plan has gone", async () => !(await copy.OnStore("runs")).Output.Contains(" plan "));
        Assert.Contains("3 decisions is intact", (await copy.OnStore("audit", "verify")).Output);
    }

    [Fact]
    public async Task A_store_of_0_1_0_restores_as_a_backup_and_is_compressed_by_pruning()
    {
        using Workspace old = new(), restored = new();
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Released", "0.1.0.zip"), old.Data);
        (await restored.OnStore("restore", Path.Combine(old.Data, "cw.db"))).Expect(ExitCode.Done);
        var before = Bytes();

        (await restored.OnStore("prune")).Expect(ExitCode.Done);

        Assert.InRange(Bytes(), 1, before * 2 / 3);
        Assert.Contains("7 decisions is intact", (await restored.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);

        long Bytes()
        {
            using var connection = AuditedStore.Open(restored);
            return connection.ExecuteScalar<long>("SELECT SUM(length(body)) FROM documents");
        }
    }
}
