using System.IO.Compression;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Host;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Audit;

public sealed class AuditTests(AuditedStore store) : IClassFixture<AuditedStore>
{
    [Fact]
    public async Task An_untouched_store_verifies_against_any_head_it_has_had()
    {
        using var copy = store.Copy();
        var hashes = store.Query<string>("SELECT hash FROM audit ORDER BY number");

        var output = (await copy.OnStore("audit", "verify", "--head", hashes[0])).Expect(ExitCode.Done).Output;

        Assert.Contains($"3 decisions is intact.\nThe kept head is decision 1.\nHead: {hashes[2]}", output.ReplaceLineEndings("\n"));
        Assert.Equal(hashes[2], (await copy.OnStore("audit", "head")).Output.Trim());
        Assert.Matches("1 +2025-03-01 +night(.|\n)*3 +2026-03-02 +study", (await copy.OnStore("audit", "list")).Output);
    }

    [Theory]
    [InlineData("UPDATE documents SET body = body || ' ' WHERE id = @id")]
    [InlineData("DELETE FROM documents WHERE id = @id")]
    public async Task Any_document_that_is_changed_or_deleted_is_named(string edit)
    {
        // The schemes that the search tried are many and alike, so a few stand for them.
        var documents = store.Query<(string Id, string Kind)>("SELECT id, kind FROM documents ORDER BY id")
            .GroupBy(document => document.Kind).SelectMany(kind => kind.Take(kind.Key == "File" ? 40 : 5)).ToList();

        Assert.Equal(12, documents.DistinctBy(document => document.Kind).Count());
        foreach (var (id, _) in documents)
        {
            using var copy = store.Copy(edit, new { id });
            Assert.Contains(id, (await copy.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);
        }
    }

    [Theory]
    [InlineData("UPDATE audit SET recorded_at = 0 WHERE number = 1", "audit row 1 has been changed")]
    [InlineData("UPDATE audit SET run_id = 'x' WHERE number = 2", "audit row 2 has been changed")]
    [InlineData("UPDATE audit SET record_id = (SELECT MIN(record_id) FROM audit)", "has been changed")]
    [InlineData("UPDATE audit SET previous = hash WHERE number = 3", "audit row 3 has been changed")]
    [InlineData("UPDATE audit SET hash = previous WHERE number = 3", "audit row 3 has been changed")]
    [InlineData("UPDATE audit SET number = 9 WHERE number = 3", "audit row 9 has been changed")]
    [InlineData("UPDATE audit SET recorded_at = 'noon' WHERE number = 3", "the table audit has been changed")]
    [InlineData("DELETE FROM audit WHERE number = 1", "audit row 1 is missing")]
    [InlineData("DELETE FROM audit WHERE number = 3", "for 2026-03-02, is missing")]
    [InlineData("DELETE FROM audit; DELETE FROM steps; DELETE FROM runs", "the row of the AuditRecord")]
    [InlineData("DROP TABLE audit", "the table audit has been changed")]
    [InlineData("UPDATE documents SET kind = 'File' WHERE kind = 'Decision'", "decision 1: the decision")]
    [InlineData("DELETE FROM setups", "the row of setup 1 is missing")]
    [InlineData("UPDATE setups SET version = 2", "the row of setup 2 has been changed")]
    [InlineData("DELETE FROM feeds WHERE service_date = '2150-01-01'", "the row of revision 1 of 2150-01-01 is missing")]
    [InlineData("UPDATE feeds SET service_date = '2150-01-02' WHERE service_date = '2150-01-01'", "revision 1 of 2150-01-02 has been changed")]
    [InlineData("UPDATE feeds SET run_id = NULL", "decision 2: the row of its feed for 2025-03-02")]
    [InlineData("UPDATE runs SET outcome = replace(outcome, 'outputFilesId\":\"', 'outputFilesId\":\"x')", "decision 1: the row of its run")]
    [InlineData("UPDATE runs SET command = replace(command, '\"seed\":1', '\"seed\":2')", "decision 3: the row of its run")]
    public async Task Any_row_that_is_changed_or_deleted_is_named(string edit, string fault)
    {
        using var copy = store.Copy(edit);

        Assert.Contains(fault, (await copy.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);
    }

    [Fact]
    public async Task A_chain_that_was_cut_back_without_a_trace_fails_against_the_kept_head()
    {
        var (run, record, head) = store.Query<(string, string, string)>("SELECT run_id, record_id, hash FROM audit WHERE number = 3").Single();
        using var copy = store.Copy(
            "DELETE FROM audit WHERE number = 3; DELETE FROM steps WHERE run_id = @run; DELETE FROM runs WHERE id = @run; " +
            "DELETE FROM documents WHERE id = @record",
            new { run, record });

        (await copy.OnStore("audit", "verify")).Expect(ExitCode.Done);
        Assert.Contains("is not in the chain", (await copy.OnStore("audit", "verify", "--head", head)).Expect(ExitCode.CheckFailed).Output);
    }

    [Theory]
    [InlineData("figure", "dispatch.profitBound is recorded as")]
    [InlineData("certificate", "dispatch.profitBound is recorded as")]
    [InlineData("plan", "full-payload")]
    public async Task A_forgery_with_matching_hashes_fails_the_recount(string target, string fault)
    {
        using var copy = store.Copy();
        using var database = new Database(new SqliteEngine(copy.Data), TimeProvider.System);
        using var documents = new DocumentStore(database);
        var record = await documents.Get<AuditRecord>(store.Query<string>("SELECT record_id FROM audit WHERE number = 1").Single());
        var decision = await documents.Get<Decision>(record.DecisionId);
        var plan = await documents.Get<Plan>(decision.Dispatch.PlanId);
        var dispatch = target switch
        {
            "certificate" => decision.Dispatch with { CertificateId = await documents.Put(new Certificate(15, [], [])) },
            "plan" => decision.Dispatch with { PlanId = await documents.Put(plan.WithLeg(2, order => order with { Tonnes = 40 })) },
            _ => decision.Dispatch,
        };

        var forged = await documents.Put(record with
        {
            DecisionId = await documents.Put(decision with { Dispatch = dispatch }),
            Figures = record.Figures.ToDictionary(figure => figure.Key, figure => figure.Value - (target == "figure" ? 0.01 : 0)),
        });

        Assert.Contains(await DecisionFigures.Differences(forged, documents), difference => difference.Contains(fault, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1", "2025-03-01")]
    [InlineData("2025-03-02", "2025-03-02")]
    public async Task An_exported_decision_verifies_without_the_store(string name, string date)
    {
        using var elsewhere = new Workspace();
        var file = await Export(name, elsewhere);

        var outcome = await elsewhere.OnStore("audit", "verify", file, "--head", store.Query<string>("SELECT hash FROM audit")[^1]);

        Assert.Contains($"for {date}", outcome.Expect(ExitCode.Done).Output);
        Assert.False(Directory.Exists(elsewhere.Data));
    }

    [Theory]
    [InlineData(".Plan", "x", "has been changed")]
    [InlineData(".Certificate", null, "is missing")]
    [InlineData("fees.csv", "x", "fees.csv is no part of the decision")]
    public async Task An_exported_decision_that_was_edited_fails(string ending, string added, string fault)
    {
        using var elsewhere = new Workspace();
        var file = await Export("1", elsewhere);
        using (var zip = ZipFile.Open(file, ZipArchiveMode.Update))
        {
            var entry = zip.Entries.FirstOrDefault(entry => entry.Name.EndsWith(ending, StringComparison.Ordinal)) ?? zip.CreateEntry(ending);
            if (added is null)
            {
                entry.Delete();
            }
            else
            {
                using var writer = new StreamWriter(entry.Open());
                writer.Write(added);
            }
        }

        Assert.Contains(fault, (await Workspace.Cw("audit", "verify", file)).Expect(ExitCode.CheckFailed).Output);
    }

    [Fact]
    public async Task What_is_no_store_or_no_export_does_not_pass_for_an_empty_one()
    {
        using var empty = new Workspace();

        Assert.Contains("there is no store", (await empty.OnStore("audit", "verify")).Expect(ExitCode.Unavailable).Errors);
        Assert.Contains("sites.csv", (await Workspace.Cw("audit", "verify", empty.Input("sites.csv"))).Expect(ExitCode.BadInput).Errors);
    }

    private async Task<string> Export(string decision, Workspace to)
    {
        using var copy = store.Copy();
        (await copy.OnStore("audit", "export", decision, "--out", to.PathOf("decision.zip"))).Expect(ExitCode.Done);
        return to.PathOf("decision.zip");
    }
}
