using CwPipeline.Domain.Plans;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Benchmarks;

/// <summary>Writes drivers' taps straight into a store. The trucks take turns: each accepts its orders, and then marks its tasks on time.</summary>
internal sealed class TapSimulator(Database database, DateOnly date, Plan plan)
{
    private readonly List<DriverLog> logs = DriverLog.Of(plan, []);
    private int written;

    public int Trucks => logs.Count;

    public async Task Write(int count)
    {
        await database.Write(async sql =>
        {
            for (var tap = written; tap < written + count; tap++)
            {
                var (turn, truck) = Math.DivRem(tap, logs.Count);
                await DriverReportRepository.Add(sql, date, turn + 1, Report(logs[truck], turn));
            }

            return true;
        });
        written += count;
    }

    /// <summary>A truck that has finished begins again, as a second phone on its link would.</summary>
    private static DriverReport Report(DriverLog log, int turn) => turn > 0 && log.Tasks[(turn - 1) % log.Tasks.Count] is var task
        ? new DriverReport($"{Guid.NewGuid()}", log.Truck, task.Kind, log.Tour[task.Leg - 1].Arrive) { Task = task }
        : new DriverReport($"{Guid.NewGuid()}", log.Truck, ReportKind.Accept, log.Tour[0].Depart) { Digest = log.Digest };
}
