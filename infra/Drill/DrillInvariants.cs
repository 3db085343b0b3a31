using System.Text;

namespace CwPipeline.Drill;

/// <summary>Checks the invariants that must hold after a fault drill, and lists those that do not.</summary>
internal static class DrillInvariants
{
    public static async Task<IReadOnlyList<string>> FindBreaches(Deployment deployment, string scenario, IReadOnlyDictionary<DateOnly, string> feeds)
    {
        List<string> breaches = [];
        var folder = Directory.CreateDirectory(deployment.PathOf("scenario")).FullName;
        Array.ForEach(Directory.GetFiles(scenario), file => File.Copy(file, Path.Combine(folder, Path.GetFileName(file))));
        foreach (var (date, feed) in feeds)
        {
            await File.WriteAllTextAsync(Path.Combine(folder, "demand.csv"), feed);
            var (orders, expected) = (deployment.OrdersFor(date), deployment.PathOf($"calm-{date:O}"));
            using var referenceRun = ChildProcess.Cw(["run", folder, "--out", expected, "--data", deployment.PathOf("calm-store")], []);
            var verdict = await deployment.RunCommand(
                "verify", folder, Path.Combine(orders, "dispatch.csv"), "--fees", Path.Combine(orders, "fees.csv"));

            Require(HasOneRow("FROM runs"), $"{date:O} has not exactly one run");
            Require(HasOneRow("FROM feeds"), $"{date:O} has not exactly one revision");
            Require(HasOneRow("FROM audit JOIN runs ON runs.id = audit.run_id"), $"{date:O} has not exactly one audit record");
            Require(Directory.GetFileSystemEntries(Path.GetDirectoryName(orders)!).Length == 1, $"{date:O} has not exactly one folder of orders");
            Require(verdict.Code == 0, $"{date:O} fails cw verify: {verdict.Output}");
            Require(
                await referenceRun.Exit() == 0 && Contents(expected).SequenceEqual(Contents(orders)),
                $"{date:O} differs from an undisturbed run");

            bool HasOneRow(string source) =>
                deployment.Count($"SELECT COUNT(*) {source} WHERE service_date = @day", new { day = $"{date:O}" }) == 1;
        }

        var audit = await deployment.RunCommand("audit", "verify");
        Require(audit.Code == 0, $"cw audit verify fails: {audit.Output}");
        Require(deployment.Count("SELECT COUNT(*) FROM steps WHERE state <> 'done'") == 0, "a step is still open");
        foreach (var service in deployment.Services)
        {
            Require(await service.Process.Terminate() == 0, $"{service.Role} did not stop cleanly on SIGTERM");
        }

        return breaches;

        void Require(bool condition, string breach)
        {
            if (!condition)
            {
                breaches.Add(breach);
            }
        }
    }

    /// <summary>Each file's bytes, less the revision that a night's sheets carry and a study's do not.</summary>
    public static IEnumerable<(string Name, string Content)> Contents(string folder) =>
        Directory.GetFiles(folder).Order(StringComparer.Ordinal).Select(file => (Path.GetFileName(file), Convert.ToHexString(
            Path.GetFileName(file) == "order-sheets.html"
                ? Encoding.UTF8.GetBytes(File.ReadAllText(file).Replace(" &#183; revision 1", "", StringComparison.Ordinal))
                : File.ReadAllBytes(file))));
}
